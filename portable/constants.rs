//! The constants that boxpack uses, in each interface. `tests/package/contract.sh` holds them to the real headers.

use super::*;

pub const MPI_SUCCESS: u32 = 0;

macro_rules! constants {
    (
        numbers { $($number:ident: $standard_number:expr, $open_mpi_number:expr, $mpich_number:expr;)* }
        handles { $($handle:ident: $type:ident, $standard:expr, $open_mpi:expr, $mpich:expr;)* }
    ) => {
        $(pub static mut $number: c_int = 0;)*
        $(pub static mut $handle: $type = $type(0);)*
        pub static mut RSMPI_STATUS_IGNORE: *mut MPI_Status = std::ptr::null_mut();

        /// # Safety
        /// No other thread uses the constants.
        pub(super) unsafe fn set_constants(abi: Abi, lookup: Lookup) -> Result<(), &'static CStr> {
            // SAFETY: passed on to the caller.
            unsafe {
                $($number = match abi {
                    Abi::Standard => $standard_number,
                    Abi::OpenMpi => $open_mpi_number,
                    Abi::Mpich => $mpich_number,
                };)*
                $($handle = $type(match abi {
                    Abi::Standard => $standard,
                    Abi::OpenMpi => lookup($open_mpi).ok_or($open_mpi)?.expose_provenance(),
                    Abi::Mpich => $mpich,
                });)*
                RSMPI_STATUS_IGNORE = std::ptr::without_provenance_mut(usize::from(abi == Abi::Mpich));
            }
            Ok(())
        }
    };
}

// The columns: the standard ABI, Open MPI, MPICH. Open MPI's handles are the addresses of its symbols.
constants! {
    numbers {
        RSMPI_ANY_SOURCE: -1, -1, -2;
        RSMPI_ANY_TAG: -2, -1, -1;
        RSMPI_UNDEFINED: -32766, -32766, -32766;
        RSMPI_THREAD_SINGLE: 0, 0, 0;
        RSMPI_THREAD_FUNNELED: 1024, 1, 1;
        RSMPI_THREAD_SERIALIZED: 2048, 2, 2;
        RSMPI_THREAD_MULTIPLE: 4096, 3, 3;
        RSMPI_MAX_LIBRARY_VERSION_STRING: 8192, 256, 8192;
    }
    handles {
        RSMPI_COMM_NULL: MPI_Comm, 0x100, c"ompi_mpi_comm_null", 0x0400_0000;
        RSMPI_COMM_WORLD: MPI_Comm, 0x101, c"ompi_mpi_comm_world", 0x4400_0000;
        RSMPI_COMM_SELF: MPI_Comm, 0x102, c"ompi_mpi_comm_self", 0x4400_0001;
        RSMPI_UINT8_T: MPI_Datatype, 0x241, c"ompi_mpi_uint8_t", 0x4c00_013b;
        RSMPI_UINT32_T: MPI_Datatype, 0x251, c"ompi_mpi_uint32_t", 0x4c00_043d;
        RSMPI_UINT64_T: MPI_Datatype, 0x259, c"ompi_mpi_uint64_t", 0x4c00_083e;
        RSMPI_ERRORS_RETURN: MPI_Errhandler, 0x143, c"ompi_mpi_errors_return", 0x5400_0001;
        RSMPI_INFO_NULL: MPI_Info, 0x130, c"ompi_mpi_info_null", 0x1c00_0000;
        RSMPI_MIN: MPI_Op, 0x22, c"ompi_mpi_op_min", 0x5800_0002;
        RSMPI_REQUEST_NULL: MPI_Request, 0x180, c"ompi_request_null", 0x2c00_0000;
    }
}
