//! Typed messages, and the shutdown that leaves none in flight whatever went wrong before it.

use super::Wire;
use super::link::{Backoff, Link, Message, Tag, decode, encode};
use crate::base::error::{Error, Failure, Result};

pub(super) struct Channel<'a> {
    link: &'a mut dyn Link,
    /// On the master: whether its last messages have gone out.
    dismissed: bool,
    /// How many last messages have come.
    last_messages: usize,
    /// On the master: the first error that a last message brought.
    failure: Option<Error>,
}

impl<'a> Channel<'a> {
    pub fn new(link: &'a mut dyn Link) -> Self {
        Self { link, dismissed: false, last_messages: 0, failure: None }
    }

    pub fn rank(&self) -> usize {
        self.link.rank()
    }

    pub fn size(&self) -> usize {
        self.link.size()
    }

    pub fn send<T: Wire>(&mut self, to: usize, message: &T) -> Result<()> {
        self.link.send(to, Tag::Work, encode(message)?)
    }

    /// The next work message and its sender. Last messages are counted on the way.
    pub fn receive<T: Wire>(&mut self) -> Result<Option<(usize, T)>> {
        while let Some(message) = self.link.receive()? {
            match message.tag {
                Tag::Work => return Ok(Some((message.from, decode(&message.bytes?)?))),
                Tag::Last => self.note_last(message),
            }
        }
        Ok(None)
    }

    fn note_last(&mut self, message: Message) {
        self.last_messages += 1;
        let failure = match message.bytes {
            Ok(bytes) if bytes.is_empty() => return,
            bytes => bytes.and_then(|bytes| decode::<Failure>(&bytes)),
        };
        self.failure.get_or_insert(failure.map_or_else(|error| error, |failure| failure.0).on_rank(message.from));
    }

    pub fn take_failure(&mut self) -> Option<Error> {
        self.failure.take()
    }

    /// Whether nothing more will come: from the master, or on the master from anyone.
    pub fn is_closed(&self) -> bool {
        self.last_messages == if self.rank() == 0 { self.size() - 1 } else { 1 }
    }

    /// Tells every other rank to end, once.
    pub fn dismiss(&mut self) -> Result<()> {
        if !std::mem::replace(&mut self.dismissed, true) {
            (1..self.size()).try_for_each(|rank| self.link.send(rank, Tag::Last, Vec::new()))?;
        }
        Ok(())
    }

    /// The master's shutdown. Gives an error of another rank that was not taken before.
    pub fn dismiss_all(mut self) -> Result<Option<Error>> {
        self.dismiss()?;
        self.drain()?;
        Ok(self.failure)
    }

    /// Another rank's shutdown. With an error it makes the master end the run.
    pub fn sign_off(mut self, error: Option<Error>) -> Result<()> {
        // A lone byte is no readable error, so it still counts as one.
        let bytes = error.map_or_else(Vec::new, |error| encode(&Failure(error)).unwrap_or_else(|_| vec![0]));
        self.link.send(0, Tag::Last, bytes)?;
        self.drain()
    }

    fn drain(&mut self) -> Result<()> {
        let mut backoff = Backoff::default();
        while !self.is_closed() {
            match self.link.receive()? {
                Some(message) if message.tag == Tag::Last => self.note_last(message),
                Some(_) => {}
                None => backoff.pause(),
            }
        }
        Ok(())
    }
}
