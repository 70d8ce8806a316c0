//! The MPI transport, on a duplicate of the caller's communicator.
//!
//! Traffic goes through the `mpi` crate's raw calls, because its safe ones drop return codes.
//! Nothing blocks inside MPI: a waiting rank tests and sleeps.

mod comm;
mod library;
mod request;
mod version;

use std::collections::VecDeque;
use std::mem::MaybeUninit;

use libc::c_int;
use mpi::ffi::{self, MPI_Comm};
use mpi::topology::SimpleCommunicator;
use mpi::traits::{AsRaw, Communicator, Equivalence};

use crate::base::error::Result;
use crate::base::memory;
use boxpack_optim::multistart::{Link, Message, Tag};
use comm::Handle;
use request::{Transfer, checked, complete};

pub(crate) use version::BUILT_FOR;

/// The most messages being received at once, and the most sent ones tested in one call. With these
/// the cost of a message does not grow with the number of ranks.
const MOST_INCOMING: usize = 32;
const TESTS_PER_CALL: usize = 4;

#[doc(hidden)]
pub struct MpiLink {
    comm: SimpleCommunicator,
    rank: usize,
    size: usize,
    outgoing: VecDeque<Transfer>,
    /// In the order of arrival, each with its sender and tag; an error if there was no memory for it.
    incoming: VecDeque<(usize, Tag, Result<Transfer>)>,
    /// Whether a message has found no memory.
    was_short: bool,
}

impl MpiLink {
    /// Whether this build can work with the MPI that the process has loaded. It comes before any use of the `mpi` crate.
    pub fn check_library() -> Result<()> {
        version::check()
    }

    /// Collective.
    pub fn of(comm: &impl Communicator) -> Result<Self> {
        // SAFETY: the `mpi` crate's communicators are live.
        unsafe { Self::duplicate(comm.as_raw()) }
    }

    /// Collective.
    ///
    /// # Safety
    /// While MPI runs, `comm` is the Fortran handle of a live communicator or of the null one.
    pub unsafe fn from_fortran(comm: ffi::RSMPI_Fint) -> Result<Self> {
        // SAFETY: passed on to the caller.
        Self::on(unsafe { comm::duplicate(Handle::Fortran(comm)) }?)
    }

    /// Collective. Fails without communication if MPI is not running or `comm` cannot be used.
    ///
    /// # Safety
    /// While MPI runs, `comm` is a live communicator, the null communicator or all zero bits.
    pub unsafe fn duplicate(comm: MPI_Comm) -> Result<Self> {
        // SAFETY: passed on to the caller.
        Self::on(unsafe { comm::duplicate(Handle::C(comm)) }?)
    }

    fn on(comm: SimpleCommunicator) -> Result<Self> {
        let (rank, size) = (comm.rank() as usize, comm.size() as usize);
        let mut link =
            Self { comm, rank, size, outgoing: VecDeque::new(), incoming: VecDeque::new(), was_short: false };
        // The protocol's own small allocations, which cannot fail gently, live on the headroom.
        match link.first_failed(memory::ensure_headroom().is_err())? {
            Some(rank) => Err(memory::shortage_on(rank)),
            None => Ok(link),
        }
    }

    /// The sender, tag and length of a message that has arrived.
    fn probe(&self) -> Result<Option<(c_int, c_int, usize)>> {
        let (comm, byte) = (self.comm.as_raw(), u8::equivalent_datatype().as_raw());
        let (mut arrived, mut status, mut length) = (0, MaybeUninit::zeroed(), 0);
        // SAFETY: the status is read only once it is filled.
        unsafe {
            let (source, tag) = (ffi::RSMPI_ANY_SOURCE, ffi::RSMPI_ANY_TAG);
            checked!(MPI_Iprobe(source, tag, comm, &raw mut arrived, status.as_mut_ptr()))?;
            if arrived == 0 {
                return Ok(None);
            }
            checked!(MPI_Get_count(status.as_ptr(), byte, &raw mut length))?;
            let ffi::MPI_Status { MPI_SOURCE: source, MPI_TAG: tag, .. } = status.assume_init();
            Ok(Some((source, tag, length as usize)))
        }
    }

    /// Begins to receive the next message that has arrived. Without memory for it, queues an error instead.
    fn fetch(&mut self) -> Result<()> {
        // A probe looks first and takes in new messages afterwards, so only a second one sees those.
        let Some((source, number, length)) =
            self.probe().transpose().or_else(|| self.probe().transpose()).transpose()?
        else {
            return Ok(());
        };
        let (comm, byte) = (self.comm.as_raw(), u8::equivalent_datatype().as_raw());
        let transfer = match memory::filled(0, length, "a message") {
            // SAFETY: the transfer keeps its bytes alive.
            Ok(bytes) => Ok(Transfer::begin(bytes, |at, length, request| unsafe {
                checked!(MPI_Irecv(at, length, byte, source, number, comm, request))
            })?),
            // The error ends the search, whose memory then serves to receive the message at the next call.
            Err(shortage) if !std::mem::replace(&mut self.was_short, true) => {
                self.incoming.push_back((source as usize, Tag::Work, Err(shortage)));
                return Ok(());
            }
            // The last resort, since Open MPI first tries to copy the whole message all the same.
            Err(shortage) => {
                // SAFETY: MPI may write no byte. The truncation is reported as an error, and completes the send.
                unsafe { ffi::MPI_Recv(std::ptr::null_mut(), 0, byte, source, number, comm, ffi::RSMPI_STATUS_IGNORE) };
                Err(shortage)
            }
        };
        let tag = if number == Tag::Last as c_int { Tag::Last } else { Tag::Work };
        self.incoming.push_back((source as usize, tag, transfer));
        Ok(())
    }

    /// Looks at the next few sent messages in turn, and frees the bytes of those that have left.
    fn reap(&mut self) -> Result<()> {
        for _ in 0..TESTS_PER_CALL.min(self.outgoing.len()) {
            if self.outgoing[0].test()? {
                self.outgoing.pop_front();
            } else {
                self.outgoing.rotate_left(1);
            }
        }
        Ok(())
    }

    fn broadcast_in_place(&self, bytes: Vec<u8>) -> Result<Vec<u8>> {
        let (comm, byte) = (self.comm.as_raw(), u8::equivalent_datatype().as_raw());
        // SAFETY: every rank passes as many bytes, and the transfer keeps them alive.
        Transfer::begin(bytes, |at, length, request| unsafe {
            checked!(MPI_Ibcast(at, length, byte, 0, comm, request))
        })?
        .wait()
    }
}

impl Link for MpiLink {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.size
    }

    fn expects_one_thread(&self) -> bool {
        comm::is_single_threaded()
    }

    fn send(&mut self, to: usize, tag: Tag, bytes: Vec<u8>) -> Result<()> {
        let (comm, byte) = (self.comm.as_raw(), u8::equivalent_datatype().as_raw());
        // SAFETY: the transfer keeps its bytes alive.
        let mut transfer = Transfer::begin(bytes, |at, length, request| unsafe {
            checked!(MPI_Isend(at, length, byte, to as c_int, tag as c_int, comm, request))
        })?;
        if !transfer.test()? {
            self.outgoing.push_back(transfer);
        }
        Ok(())
    }

    fn receive(&mut self) -> Result<Option<Message>> {
        if self.size == 1 {
            return Ok(None);
        }
        self.reap()?;
        if self.incoming.len() < MOST_INCOMING {
            self.fetch()?;
        }
        for at in 0..self.incoming.len() {
            let from = self.incoming[at].0;
            if self.incoming.range(..at).all(|earlier| earlier.0 != from)
                && self.incoming[at].2.as_mut().map_or(Ok(true), Transfer::test)?
                && let Some((from, tag, transfer)) = self.incoming.remove(at)
            {
                return Ok(Some(Message { from, tag, bytes: transfer.and_then(Transfer::wait) }));
            }
        }
        Ok(None)
    }

    fn broadcast(&mut self, bytes: Vec<u8>) -> Result<Vec<u8>> {
        // Every message has been asked for by now, so this ends, and leaves no request behind.
        self.outgoing.drain(..).try_for_each(|transfer| transfer.wait().map(drop))?;
        let length = self.broadcast_in_place((bytes.len() as u64).to_le_bytes().to_vec())?;
        let length = u64::from_le_bytes(length.try_into().unwrap_or_default()) as usize;
        let room = if self.rank == 0 { Ok(bytes) } else { memory::filled(0, length, "a message") };
        match self.first_failed(room.is_err())? {
            Some(rank) => Err(memory::shortage_on(rank)),
            // Open MPI takes the address of an empty vector for MPI_IN_PLACE.
            None if length == 0 => room,
            None => self.broadcast_in_place(room?),
        }
    }

    fn first_failed(&mut self, failed: bool) -> Result<Option<usize>> {
        let (comm, word) = (self.comm.as_raw(), u32::equivalent_datatype().as_raw());
        let own = if failed { self.rank } else { self.size } as u32;
        let mut lowest = own;
        let (from, to) = ((&raw const own).cast(), (&raw mut lowest).cast());
        // SAFETY: both words outlive the request, which a test that fails has ended too.
        complete(|request| unsafe { checked!(MPI_Iallreduce(from, to, 1, word, ffi::RSMPI_MIN, comm, request)) })?;
        let lowest = lowest as usize;
        Ok((lowest < self.size).then_some(lowest))
    }
}
