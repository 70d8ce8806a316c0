//! Tells a task farm from one job: the ranks that were given the same work do it together.

use std::ffi::{OsStr, OsString};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use mpi::topology::{Color, SimpleCommunicator};
use mpi::traits::{Communicator, CommunicatorCollectives, Root};

/// Collective: the ranks with this one's arguments, working directory and standard input.
pub fn team(world: &SimpleCommunicator) -> SimpleCommunicator {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let own = [hash((&arguments, directory(world, &arguments))), redirected_input(&arguments).map_or(0, hash)];
    let mut all = vec![0; own.len() * world.size() as usize];
    world.all_gather_into(&own[..], &mut all[..]);
    // A launcher passes its own input to rank 0 alone.
    let work = |rank: &[u64]| (rank[0], if rank[1] == 0 { all[1] } else { rank[1] });
    let first = all.chunks(own.len()).position(|rank| work(rank) == work(&own)).unwrap_or_default();
    world.split_by_color(Color::with_value(first as i32)).expect("every rank has a colour")
}

/// Collective. On a node that lacks rank 0's directory, launchers choose another one, which then does not count
/// unless it holds a file that the arguments name.
fn directory(world: &SimpleCommunicator, arguments: &[OsString]) -> PathBuf {
    let own = std::env::current_dir().unwrap_or_default();
    let mut bytes = own.as_os_str().as_bytes().to_vec();
    let mut length = bytes.len() as u64;
    world.process_at_rank(0).broadcast_into(&mut length);
    bytes.resize(length as usize + 1, 0);
    world.process_at_rank(0).broadcast_into(&mut bytes[..]);
    let first = Path::new(OsStr::from_bytes(&bytes[..length as usize]));
    let holds_input = arguments.iter().map(Path::new).any(|path| path.is_relative() && path.is_file());
    if first.is_dir() || holds_input { own } else { first.into() }
}

/// The file behind `-`, if there is one.
fn redirected_input(arguments: &[OsString]) -> Option<PathBuf> {
    let is_read = arguments.iter().any(|argument| argument == "-");
    std::fs::canonicalize("/dev/stdin").ok().filter(|path| is_read && path.is_file())
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
