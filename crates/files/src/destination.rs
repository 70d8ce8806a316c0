//! A place to write to: checked before the search, and replaced in one step.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::os::fd::{AsFd, BorrowedFd, RawFd};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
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
    /// A device, a pipe or a file that is already open, such as a job's log. It is written once, and never replaced.
    Stream(File),
    StandardOutput,
}

/// The files that a command reads or writes, so that none is written over another.
#[derive(Default)]
pub struct Claims {
    files: Vec<(PathBuf, &'static str)>,
    is_standard_output_taken: bool,
}

const WRITTEN_TWICE: &str = "written by another flag too";

impl Claims {
    pub fn protect(&mut self, path: &Path, role: &'static str) {
        let path = if is_dash(path) { Path::new("/dev/stdin") } else { path };
        self.files.extend(path.canonicalize().map(|resolved| (resolved, role)));
    }

    /// Fails if `path` cannot be written, and leaves what it holds as it is.
    pub fn destination(&mut self, path: &Path) -> Result<Destination> {
        let kind = self.kind(path).with_context(|| format!("cannot write {}", path.display()))?;
        Ok(Destination { path: path.to_owned(), kind })
    }

    /// Prints what the command has to say: on standard output, or on standard error if a file goes there.
    pub fn report(&self, text: &str) -> Result<()> {
        let (stream, name) = match self.is_standard_output_taken {
            true => (duplicate(io::stderr()), "standard error"),
            false => (duplicate(io::stdout()), "standard output"),
        };
        unless_unread(stream.and_then(|mut stream| stream.write_all(text.as_bytes())))
            .with_context(|| format!("cannot write to {name}"))
    }

    /// For a result that goes there because its own file has failed.
    pub fn take_standard_output(&mut self) {
        self.is_standard_output_taken = true;
    }

    fn kind(&mut self, path: &Path) -> Result<Kind> {
        let kind = if is_dash(path) { Kind::StandardOutput } else { self.named_kind(path)? };
        if matches!(kind, Kind::StandardOutput) {
            ensure!(!self.is_standard_output_taken, "it is {WRITTEN_TWICE}; choose another name");
            self.take_standard_output();
        }
        Ok(kind)
    }

    fn named_kind(&mut self, path: &Path) -> Result<Kind> {
        let found = match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return self.file(resolve_new(path)?),
            found => found?,
        };
        if found.is_file() {
            self.check(&path.canonicalize().unwrap_or_default())?;
        }
        if let Some(open) = open_file(path, &found)? {
            return Ok(open);
        }
        let file = OpenOptions::new().write(true).open(path)?;
        if found.is_file() { self.file(path.canonicalize()?) } else { Ok(Kind::Stream(file)) }
    }

    fn file(&mut self, resolved: PathBuf) -> Result<Kind> {
        self.check(&resolved)?;
        draft_for(&resolved)?;
        self.files.push((resolved.clone(), WRITTEN_TWICE));
        Ok(Kind::File(resolved))
    }

    fn check(&self, resolved: &Path) -> Result<()> {
        match self.files.iter().find(|claim| claim.0 == resolved) {
            Some((_, role)) => bail!("it is {role}; choose another name"),
            None => Ok(()),
        }
    }
}

/// The open file that `path` stands for: by a name such as `/dev/fd/3`, or since this process prints to it.
fn open_file(path: &Path, found: &fs::Metadata) -> io::Result<Option<Kind>> {
    // That two streams lead to one terminal, or to /dev/null, does not make them one.
    let is_behind = |stream: io::Result<File>| {
        let own = stream.and_then(|stream| stream.metadata());
        !found.file_type().is_char_device() && own.is_ok_and(|own| (own.dev(), own.ino()) == (found.dev(), found.ino()))
    };
    let mut stream = match descriptor(path) {
        Some((folder, number)) if Path::new("/dev/fd").canonicalize().is_ok_and(|own| own == folder) => {
            if number == libc::STDOUT_FILENO {
                return Ok(Some(Kind::StandardOutput));
            }
            #[allow(unsafe_code, reason = "opened anew, the file would not share its position with its other writers")]
            // SAFETY: it has just been found open, and is only duplicated.
            duplicate(unsafe { BorrowedFd::borrow_raw(number) })?
        }
        _ if is_behind(duplicate(io::stdout())) => return Ok(Some(Kind::StandardOutput)),
        _ if is_behind(duplicate(io::stderr())) => duplicate(io::stderr())?,
        Some(_) => OpenOptions::new().append(true).open(path)?,
        None => return Ok(None),
    };
    // This fails if it is open for reading only.
    stream.write(&[]).map(|_| Some(Kind::Stream(stream)))
}

/// If `path` or a link on its way is a descriptor: the folder that lists those of its process, and its number.
fn descriptor(path: &Path) -> Option<(PathBuf, RawFd)> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(std::path::absolute(path).ok(), follow).find_map(|link| {
        let folder = link.parent()?.canonicalize().ok()?;
        let is_listing = folder.ends_with("fd") && (folder.starts_with("/proc") || folder == Path::new("/dev/fd"));
        is_listing.then_some((folder, link.file_name()?.to_str()?.parse().ok()?))
    })
}

/// Unlike Rust's own standard streams, the copy reports every failure.
fn duplicate(stream: impl AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

/// A reader that has gone, such as `head`, is no reason to fail.
pub fn unless_unread(written: io::Result<()>) -> io::Result<()> {
    written.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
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

    /// Empties it, for what is written bit by bit and so cannot be replaced in one step.
    pub fn open(&self) -> io::Result<File> {
        match &self.kind {
            Kind::File(path) => File::create(path),
            Kind::Stream(stream) => stream.try_clone(),
            Kind::StandardOutput => duplicate(io::stdout()),
        }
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
    duplicate(io::stdout())?.write_all(bytes)
}

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
