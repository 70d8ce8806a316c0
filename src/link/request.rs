//! MPI calls whose return codes count, and nonblocking operations that are waited for without spinning.

use libc::c_int;
use mpi::ffi::{self, MPI_Request};

use crate::base::error::{Error, ErrorKind, Result};
use boxpack_optim::multistart::Backoff;

/// A longer broadcast moves only while it is tested, so sleeps would stretch it.
const BACKOFF_BYTES: usize = 1 << 16;

/// Calls an MPI function, and turns its return code into a `Result`.
macro_rules! checked {
    ($function:ident($($argument:expr),*)) => {
        $crate::link::request::check(stringify!($function), mpi::ffi::$function($($argument),*))
    };
}
pub(super) use checked;

pub(super) fn check(function: &str, code: c_int) -> Result<()> {
    if code == ffi::MPI_SUCCESS as c_int {
        Ok(())
    } else {
        Err(mpi_error(format!("{function} failed with code {code}")))
    }
}

pub(super) fn mpi_error(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Mpi, message)
}

/// A nonblocking operation and the bytes it works on.
pub(super) struct Transfer {
    request: MPI_Request,
    bytes: Vec<u8>,
    done: bool,
}

impl Transfer {
    /// `begin` gets the address and length of the bytes, and the request to fill.
    pub fn begin(
        mut bytes: Vec<u8>,
        begin: impl FnOnce(*mut libc::c_void, c_int, *mut MPI_Request) -> Result<()>,
    ) -> Result<Self> {
        let length = c_int::try_from(bytes.len()).map_err(|_| Error::too_large("a message is over 2 GB"))?;
        // SAFETY: a constant of the MPI library.
        let mut request = unsafe { ffi::RSMPI_REQUEST_NULL };
        begin(bytes.as_mut_ptr().cast(), length, &raw mut request)?;
        Ok(Self { request, bytes, done: false })
    }

    pub fn test(&mut self) -> Result<bool> {
        if !self.done {
            let mut flag = 0;
            // SAFETY: the request is active, and its bytes are alive.
            unsafe { checked!(MPI_Test(&raw mut self.request, &raw mut flag, ffi::RSMPI_STATUS_IGNORE)) }?;
            self.done = flag != 0;
        }
        Ok(self.done)
    }

    pub fn wait(mut self) -> Result<Vec<u8>> {
        let mut backoff = Backoff::default();
        while !self.test()? {
            if self.bytes.len() > BACKOFF_BYTES { std::thread::yield_now() } else { backoff.pause() }
        }
        Ok(std::mem::take(&mut self.bytes))
    }
}

/// Begins an operation and waits for it. It allocates nothing, so a rank without memory can take part.
pub(super) fn complete(begin: impl FnOnce(*mut MPI_Request) -> Result<()>) -> Result<()> {
    Transfer::begin(Vec::new(), |_, _, request| begin(request))?.wait().map(drop)
}

impl Drop for Transfer {
    fn drop(&mut self) {
        if !self.done {
            // Only after an MPI error. MPI may still use the bytes, so they must never be freed.
            std::mem::forget(std::mem::take(&mut self.bytes));
        }
    }
}
