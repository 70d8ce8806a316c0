//! A place to write to: checked before the search, and replaced in one step.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tempfile::NamedTempFile;

use crate::input::text::is_dash;

pub struct Destination {
    /// As the user gave it.
    path: PathBuf,
    kind: Kind,
}

enum Kind {
    /// The path, with links resolved so that they are written through.
    File(PathBuf),
    /// A device or a pipe, which can be written only once.
    Stream(File),
    StandardOutput,
}

/// The files that a command reads or writes, so that none is written over another.
#[derive(Default)]
pub struct Claims(Vec<(PathBuf, &'static str)>);

impl Claims {
    pub fn protect(&mut self, path: &Path, role: &'static str) {
        let path = if is_dash(path) { Path::new("/dev/stdin") } else { path };
        self.0.extend(path.canonicalize().map(|resolved| (resolved, role)));
    }

    /// Fails if `path` cannot be written, and leaves what it holds as it is.
    pub fn destination(&mut self, path: &Path) -> Result<Destination> {
        let kind = self.kind(path).with_context(|| format!("cannot write {}", path.display()))?;
        Ok(Destination { path: path.to_owned(), kind })
    }

    fn kind(&mut self, path: &Path) -> Result<Kind> {
        if is_dash(path) || path == Path::new("/dev/stdout") {
            return Ok(Kind::StandardOutput);
        }
        let resolved = match fs::metadata(path) {
            Ok(found) => {
                let file = OpenOptions::new().write(true).open(path)?;
                if !found.is_file() {
                    return Ok(Kind::Stream(file));
                }
                path.canonicalize()?
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => resolve_new(path)?,
            Err(error) => bail!(error),
        };
        if let Some((_, role)) = self.0.iter().find(|claim| claim.0 == resolved) {
            bail!("it is {role}; choose another name");
        }
        draft_for(&resolved)?;
        self.0.push((resolved.clone(), "written by another flag too"));
        Ok(Kind::File(resolved))
    }
}

fn resolve_new(path: &Path) -> Result<PathBuf> {
    ensure!(!path.to_string_lossy().ends_with(std::path::is_separator), "it names a folder, not a file");
    let path = std::path::absolute(path)?;
    let (folder, name) = path.parent().zip(path.file_name()).context("it does not name a file")?;
    match fs::read_link(&path) {
        Ok(target) => resolve_new(&folder.join(target)),
        Err(_) => Ok(folder.canonicalize().with_context(|| format!("the folder {}", folder.display()))?.join(name)),
    }
}

/// A temporary file beside `path`, since a rename is atomic only within a file system.
fn draft_for(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(path);
    // Opened here so that it gets the permissions of an ordinary new file.
    let draft = tempfile::Builder::new().prefix(".boxpack-").make_in(folder, |path| File::create_new(path))?;
    if let Ok(existing) = fs::metadata(path) {
        // Some file systems have no permissions to set.
        let _ = draft.as_file().set_permissions(existing.permissions());
    }
    Ok(draft)
}

impl Destination {
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn is_file(&self) -> bool {
        matches!(self.kind, Kind::File(_))
    }

    pub fn is_standard_output(&self) -> bool {
        matches!(self.kind, Kind::StandardOutput)
    }

    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        let written = match &self.kind {
            Kind::File(path) => replace(path, bytes),
            Kind::Stream(stream) => { stream }.write_all(bytes),
            Kind::StandardOutput => print(bytes),
        };
        written.with_context(|| format!("cannot write {}", self.path.display()))
    }
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = draft_for(path)?;
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

/// Writes to standard output, and unlike `print!` does not panic if that is closed.
pub fn print(bytes: &[u8]) -> io::Result<()> {
    io::stdout().write_all(bytes).and_then(|()| io::stdout().flush())
}

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
