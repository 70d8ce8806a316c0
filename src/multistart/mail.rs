//! Typed letters, and the parting that leaves none in flight whatever went wrong before it.

use super::Wire;
use super::link::{Letter, Link, Naps, Tag, decode, encode};
use crate::error::{Error, Failure, Result};

pub(super) struct Mail<'a> {
    link: &'a mut dyn Link,
    /// On the master: whether its last letters have gone out.
    dismissed: bool,
    /// How many last letters have come.
    last_letters: usize,
    /// On the master: the first error that a last letter brought.
    failure: Option<Error>,
}

impl<'a> Mail<'a> {
    pub fn new(link: &'a mut dyn Link) -> Self {
        Self { link, dismissed: false, last_letters: 0, failure: None }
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

    /// The next work letter and its sender. Last letters are counted on the way.
    pub fn receive<T: Wire>(&mut self) -> Result<Option<(usize, T)>> {
        while let Some(letter) = self.link.receive()? {
            match letter.tag {
                Tag::Work => return Ok(Some((letter.from, decode(&letter.bytes?)?))),
                Tag::Last => self.note_last(letter),
            }
        }
        Ok(None)
    }

    fn note_last(&mut self, letter: Letter) {
        self.last_letters += 1;
        let failure = match letter.bytes {
            Ok(bytes) if bytes.is_empty() => return,
            bytes => bytes.and_then(|bytes| decode::<Failure>(&bytes)),
        };
        self.failure.get_or_insert(failure.map_or_else(|error| error, |failure| failure.0).on_rank(letter.from));
    }

    pub fn take_failure(&mut self) -> Option<Error> {
        self.failure.take()
    }

    /// Whether nothing more will come: from the master, or on the master from anyone.
    pub fn is_closed(&self) -> bool {
        self.last_letters == if self.rank() == 0 { self.size() - 1 } else { 1 }
    }

    /// Tells every other rank to end, once.
    pub fn dismiss(&mut self) -> Result<()> {
        if !std::mem::replace(&mut self.dismissed, true) {
            (1..self.size()).try_for_each(|rank| self.link.send(rank, Tag::Last, Vec::new()))?;
        }
        Ok(())
    }

    /// The master's parting. Gives an error of another rank that was not taken before.
    pub fn dismiss_all(mut self) -> Result<Option<Error>> {
        self.dismiss()?;
        self.drain()?;
        Ok(self.failure)
    }

    /// Another rank's parting. With an error it makes the master end the run.
    pub fn take_leave(mut self, error: Option<Error>) -> Result<()> {
        // A lone byte is no readable error, so it still counts as one.
        let bytes = error.map_or_else(Vec::new, |error| encode(&Failure(error)).unwrap_or_else(|_| vec![0]));
        self.link.send(0, Tag::Last, bytes)?;
        self.drain()
    }

    fn drain(&mut self) -> Result<()> {
        let mut naps = Naps::default();
        while !self.is_closed() {
            match self.link.receive()? {
                Some(letter) if letter.tag == Tag::Last => self.note_last(letter),
                Some(_) => {}
                None => naps.take(),
            }
        }
        Ok(())
    }
}
