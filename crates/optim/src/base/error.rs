//! The one error type, and the one place where a panic becomes an error.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::{Deserialize, Serialize};

pub type Result<T> = std::result::Result<T, Error>;

/// Each kind is one `BOXPACK_ERROR_*` code of the C interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ErrorKind {
    Argument,
    TooLarge,
    Memory,
    Mpi,
    WrongMpi,
    Callback,
    NotFinite,
    Unbounded,
    NoPacking,
    File,
    Internal,
    Infeasible,
}

/// Why a call failed. Its text names the cause and, where there is one, the fix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    #[doc(hidden)]
    pub kind: ErrorKind,
    #[doc(hidden)]
    pub message: String,
}

#[doc(hidden)]
impl Error {
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { kind, message }
    }

    pub fn argument(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Argument, message)
    }

    pub fn too_large(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::TooLarge, message)
    }

    pub fn internal(what: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Internal, format!("internal error: {what}; please report it"))
    }

    pub fn on_rank(self, rank: usize) -> Self {
        Self::new(self.kind, format!("on rank {rank}: {}", self.message))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Runs `work`, and turns a panic inside it into an error.
pub fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        Err(Error::internal(format_args!("panic ({})", text.unwrap_or("no message"))))
    })
}

/// An error that can cross ranks, without making serde part of the public type.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Failure(#[serde(with = "ErrorFields")] pub Error);

#[derive(Serialize, Deserialize)]
#[serde(remote = "Error")]
struct ErrorFields {
    kind: ErrorKind,
    message: String,
}
