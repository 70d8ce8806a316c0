//! Problem files, tables, results and pictures. Nothing here prints: notes and warnings are returned.

pub mod destination;
pub mod history;
pub mod input;
mod json;
pub mod picture;
pub mod problem;
pub mod result;
pub mod words;

use boxpack_optim::base::error::{Error, ErrorKind};

/// The library's error for a failure here, of the kind of its cause.
pub fn to_error(failure: anyhow::Error) -> Error {
    let kind = match (failure.downcast_ref::<Error>(), failure.downcast_ref::<std::io::Error>()) {
        (Some(error), _) => error.kind,
        (_, Some(error)) if error.kind() == std::io::ErrorKind::OutOfMemory => ErrorKind::Memory,
        (_, Some(_)) => ErrorKind::File,
        _ => ErrorKind::Argument,
    };
    Error::new(kind, format!("{failure:#}"))
}
