//! What the driver needs from a transport, and the transport of a process on its own.

use std::time::Duration;

use super::Wire;
use crate::base::error::{Error, Failure, Result, catch_panic};
use crate::base::memory;

/// The kind of a message. The two that end a run are known without reading their bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    Work,
    /// The master's last message to a rank, and that rank's last to the master.
    Last,
}

pub struct Message {
    pub from: usize,
    pub tag: Tag,
    /// An error if there was no memory for them.
    pub bytes: Result<Vec<u8>>,
}

/// Messages between two ranks arrive in the order they were sent. Only `broadcast` waits.
pub trait Link {
    fn rank(&self) -> usize;

    fn size(&self) -> usize;

    /// Whether the transport was started on the word that the process has one thread.
    fn expects_one_thread(&self) -> bool {
        false
    }

    fn send(&mut self, to: usize, tag: Tag, bytes: Vec<u8>) -> Result<()>;

    fn receive(&mut self) -> Result<Option<Message>>;

    /// Collective: rank 0's bytes on every rank, or the same error on every rank.
    fn broadcast(&mut self, bytes: Vec<u8>) -> Result<Vec<u8>>;

    /// Collective: the lowest rank on which `failed` is true.
    fn first_failed(&mut self, failed: bool) -> Result<Option<usize>>;
}

/// One rank, and no MPI.
pub struct Alone;

impl Link for Alone {
    fn rank(&self) -> usize {
        0
    }

    fn size(&self) -> usize {
        1
    }

    fn send(&mut self, to: usize, _: Tag, _: Vec<u8>) -> Result<()> {
        Err(Error::internal(format_args!("a message to rank {to} of one")))
    }

    fn receive(&mut self) -> Result<Option<Message>> {
        Ok(None)
    }

    fn broadcast(&mut self, bytes: Vec<u8>) -> Result<Vec<u8>> {
        Ok(bytes)
    }

    fn first_failed(&mut self, failed: bool) -> Result<Option<usize>> {
        Ok(failed.then_some(0))
    }
}

pub(super) fn encode<T: serde::Serialize>(value: &T) -> Result<Vec<u8>> {
    let length = postcard::serialize_with_flavor(value, postcard::ser_flavors::Size::default());
    let mut bytes = memory::filled(0, length.map_err(Error::internal)?, "a message")?;
    postcard::to_slice(value, &mut bytes).map_err(Error::internal)?;
    Ok(bytes)
}

pub(super) fn decode<T: Wire>(bytes: &[u8]) -> Result<T> {
    // Vectors grow by doubling while they are read, and small integers widen.
    const GROWTH: usize = 4;
    if bytes.len() > 1 << 14 {
        memory::ensure_room(GROWTH * bytes.len(), "a message")?;
    }
    postcard::from_bytes(bytes).map_err(|error| {
        Error::internal(format_args!("a message could not be read ({error}); do all ranks run the same boxpack?"))
    })
}

/// Collective: calls `make` on rank 0, and gives its value or its error to every rank.
pub fn share<T: Wire>(link: &mut dyn Link, make: impl FnOnce() -> Result<T>) -> Result<T> {
    if link.size() == 1 {
        return catch_panic(make);
    }
    let value: Result<std::result::Result<T, Failure>> = if link.rank() == 0 {
        let made = catch_panic(|| {
            let value = Ok(make()?);
            Ok((encode(&value)?, value))
        });
        let (bytes, value) = made.unwrap_or_else(|error| {
            let value = Err(Failure(error));
            (encode(&value).unwrap_or_default(), value)
        });
        link.broadcast(bytes)?;
        Ok(value)
    } else {
        let bytes = link.broadcast(Vec::new())?;
        catch_panic(|| decode(&bytes))
    };
    match link.first_failed(value.is_err())? {
        Some(rank) => Err(memory::shortage_on(rank)),
        None => value?.map_err(|failure| failure.0),
    }
}

/// Ever longer pauses for a thread with nothing to do. A blocking MPI call would spin instead,
/// and take the core from a rank that has work.
#[derive(Default)]
pub struct Backoff {
    taken: u32,
}

impl Backoff {
    pub fn next_pause(&mut self) -> Duration {
        const WITHOUT_SLEEP: u32 = 20;
        self.taken = self.taken.saturating_add(1);
        Duration::from_micros(10 * u64::from(self.taken.saturating_sub(WITHOUT_SLEEP).min(100)))
    }

    pub fn pause(&mut self) {
        match self.next_pause() {
            Duration::ZERO => std::thread::yield_now(),
            pause => std::thread::sleep(pause),
        }
    }
}
