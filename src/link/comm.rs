//! Checks a caller's communicator, and makes the duplicate on which the library works.

use mpi::ffi::{self, MPI_Comm};
use mpi::topology::SimpleCommunicator;
use mpi::traits::FromRaw;

use super::request::{checked, complete, mpi_error};
use super::{library, version};
use crate::base::error::Result;

/// A communicator as its caller has it.
#[derive(Clone, Copy)]
pub(super) enum Handle {
    C(MPI_Comm),
    Fortran(ffi::RSMPI_Fint),
}

impl Handle {
    /// Whether it is MPI_COMM_WORLD, MPI_COMM_SELF, MPI_COMM_NULL or zero, none of which can come from a session.
    fn is_predefined(self) -> bool {
        match self {
            // SAFETY: constants of the MPI library, and a handle is plain data.
            Self::C(comm) => unsafe {
                [ffi::RSMPI_COMM_WORLD, ffi::RSMPI_COMM_SELF, ffi::RSMPI_COMM_NULL, std::mem::zeroed()].contains(&comm)
            },
            // Open MPI's, the standard ABI's and MPICH's. To convert them, MPI would have to be running.
            Self::Fortran(comm) => matches!(comm, 0..=2 | 0x100..=0x102 | 0x0400_0000 | 0x4400_0000 | 0x4400_0001),
        }
    }
}

/// Collective. Fails without communication if MPI is not running or the communicator cannot be used.
///
/// # Safety
/// `handle` is a live communicator, a predefined one or all zero bits.
pub(super) unsafe fn duplicate(handle: Handle) -> Result<SimpleCommunicator> {
    version::check()?;
    #[cfg(any_mpi)]
    let handle = if let Handle::C(comm) = handle { Handle::C(comm.narrowed()) } else { handle };
    check_running(handle)?;
    // SAFETY: MPI runs, and `comm` is checked before it is used. `copy` outlives its request.
    unsafe {
        let comm = match handle {
            Handle::C(comm) => comm,
            Handle::Fortran(comm) => ffi::RSMPI_Comm_f2c(comm),
        };
        if [ffi::RSMPI_COMM_NULL, std::mem::zeroed()].contains(&comm) {
            return Err(mpi_error("the communicator is MPI_COMM_NULL; call only on ranks that belong to it"));
        }
        // Intel's library of the standard ABI gives no address for a communicator that the program has made.
        #[cfg(any_mpi)]
        if (comm.0 as isize) < 0 {
            return Err(mpi_error("this MPI cannot convert the integer handle of the communicator; use its libmpi"));
        }
        let mut is_inter = 0;
        checked!(MPI_Comm_test_inter(comm, &raw mut is_inter))?;
        if is_inter != 0 {
            return Err(mpi_error("the communicator is an intercommunicator; use MPI_Intercomm_merge first"));
        }
        let mut copy = ffi::RSMPI_COMM_NULL;
        let target = &raw mut copy;
        complete(|request| checked!(MPI_Comm_idup(comm, target, request)))?;
        let copy = SimpleCommunicator::from_raw(*target);
        checked!(MPI_Comm_set_errhandler(*target, ffi::RSMPI_ERRORS_RETURN))?;
        withdraw_assertions(*target)?;
        Ok(copy)
    }
}

fn check_running(handle: Handle) -> Result<()> {
    let mut finalized = 0;
    // SAFETY: the call is allowed at any time.
    unsafe { checked!(MPI_Finalized(&raw mut finalized)) }?;
    // No call tells whether a session is open, but without MPI_Init nothing else can have made a communicator.
    let is_of_a_session = || !handle.is_predefined() && library::symbol(c"MPI_Session_init").is_some();
    if finalized != 0 {
        Err(mpi_error("MPI is finalised; call before MPI_Finalize, or use the _local function"))
    } else if mpi::environment::is_initialized() || is_of_a_session() {
        Ok(())
    } else {
        Err(mpi_error("MPI is not initialised; call MPI_Init first, or use the _local function"))
    }
}

/// Before MPI 4 a duplicate inherits its parent's hints. The protocol needs order, and receives from any source.
///
/// # Safety
/// `comm` is live.
unsafe fn withdraw_assertions(comm: MPI_Comm) -> Result<()> {
    let assertions = [c"mpi_assert_allow_overtaking", c"mpi_assert_no_any_source", c"mpi_assert_no_any_tag"];
    // SAFETY: MPI runs, and the hints are freed after their last use.
    unsafe {
        let mut hints = ffi::RSMPI_INFO_NULL;
        checked!(MPI_Info_create(&raw mut hints))?;
        let outcome = assertions
            .iter()
            .try_for_each(|key| checked!(MPI_Info_set(hints, key.as_ptr(), c"false".as_ptr())))
            .and_then(|()| checked!(MPI_Comm_set_info(comm, hints)));
        outcome.and(checked!(MPI_Info_free(&raw mut hints)))
    }
}

/// Whether the host has told MPI that it runs no second thread. A session's level cannot be asked.
pub(super) fn is_single_threaded() -> bool {
    let mut level = 0;
    // SAFETY: MPI is initialised.
    mpi::environment::is_initialized()
        && unsafe { checked!(MPI_Query_thread(&raw mut level)).is_ok() && level == ffi::RSMPI_THREAD_SINGLE }
}
