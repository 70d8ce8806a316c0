//! The functions that boxpack calls, itself or through the `mpi` crate. Each goes on to the loaded MPI's own.

#![allow(clippy::missing_safety_doc, clippy::too_many_arguments, reason = "they are the MPI standard's")]

use super::*;

type FromFortran = unsafe extern "C" fn(RSMPI_Fint) -> MPI_Comm;
type ErrorHandler = extern "C" fn(*mut MPI_Comm, *mut c_int);

/// # Safety
/// `F` is the type of the function of that name.
unsafe fn find<F>(name: &'static CStr, lookup: Lookup) -> Result<F, &'static CStr> {
    // SAFETY: passed on to the caller.
    lookup(name).map(|address| unsafe { std::mem::transmute_copy(&address) }).ok_or(name)
}

macro_rules! forward {
    ($($name:ident($($argument:ident: $type:ty),*);)*) => {
        pub(super) struct Functions {
            /// MPICH needs none: its C handles are its Fortran ones.
            from_fortran: Option<FromFortran>,
            set_errhandler: unsafe extern "C" fn(MPI_Comm, MPI_Errhandler) -> c_int,
            $($name: unsafe extern "C" fn($($type),*) -> c_int,)*
        }

        impl Functions {
            pub(super) fn find(abi: Abi, lookup: Lookup) -> Result<Self, &'static CStr> {
                let terminated = |name: &'static str| CStr::from_bytes_until_nul(name.as_bytes()).unwrap_or_default();
                // SAFETY: the types are the standard's.
                unsafe {
                    let from_fortran = match abi {
                        Abi::Standard => Some(find(c"MPI_Comm_fromint", lookup)?),
                        Abi::OpenMpi => Some(find(c"MPI_Comm_f2c", lookup)?),
                        Abi::Mpich => None,
                    };
                    Ok(Self {
                        from_fortran,
                        set_errhandler: find(c"MPI_Comm_set_errhandler", lookup)?,
                        $($name: find(terminated(concat!(stringify!($name), "\0")), lookup)?,)*
                    })
                }
            }
        }

        $(pub unsafe fn $name($($argument: $type),*) -> c_int {
            let bound = bound();
            // SAFETY: the caller keeps the standard's rules.
            unsafe { (bound.functions.$name)($($argument.for_abi(bound.abi)),*) }
        })*
    };
}

pub unsafe fn RSMPI_Comm_f2c(comm: RSMPI_Fint) -> MPI_Comm {
    // SAFETY: the caller keeps the standard's rules.
    bound().functions.from_fortran.map_or(MPI_Comm(comm as u32 as usize), |convert| unsafe { convert(comm) })
}

/// The standard ABI's libraries disagree on `MPI_ERRORS_RETURN`: in Intel's, that value is `MPI_ERRORS_ABORT`.
/// A handler that does nothing has the same effect in all of them.
pub unsafe fn MPI_Comm_set_errhandler(comm: MPI_Comm, handler: MPI_Errhandler) -> c_int {
    extern "C" fn do_nothing(_: *mut MPI_Comm, _: *mut c_int) {}
    let set = bound().functions.set_errhandler;
    // SAFETY: the caller keeps the standard's rules. The communicator keeps a handler that is freed.
    unsafe {
        if bound().abi != Abi::Standard || handler != { RSMPI_ERRORS_RETURN } {
            return set(comm, handler);
        }
        let mut own = MPI_Errhandler(0);
        match MPI_Comm_create_errhandler(do_nothing, &raw mut own) {
            0 => set(comm, own).max(MPI_Errhandler_free(&raw mut own)),
            failure => failure,
        }
    }
}

impl Argument for ErrorHandler {}

forward! {
    MPI_Init_thread(argc: *mut c_int, argv: *mut *mut *mut c_char, required: c_int, provided: *mut c_int);
    MPI_Initialized(flag: *mut c_int);
    MPI_Finalize();
    MPI_Finalized(flag: *mut c_int);
    MPI_Query_thread(provided: *mut c_int);
    MPI_Get_library_version(text: *mut c_char, length: *mut c_int);
    MPI_Buffer_detach(buffer: *mut c_void, size: *mut c_int);

    MPI_Comm_idup(comm: MPI_Comm, copy: *mut MPI_Comm, request: *mut MPI_Request);
    MPI_Comm_split(comm: MPI_Comm, color: c_int, key: c_int, part: *mut MPI_Comm);
    MPI_Comm_free(comm: *mut MPI_Comm);
    MPI_Comm_disconnect(comm: *mut MPI_Comm);
    MPI_Comm_free_keyval(key: *mut c_int);
    MPI_Comm_get_parent(parent: *mut MPI_Comm);
    MPI_Comm_rank(comm: MPI_Comm, rank: *mut c_int);
    MPI_Comm_size(comm: MPI_Comm, size: *mut c_int);
    MPI_Comm_test_inter(comm: MPI_Comm, flag: *mut c_int);
    MPI_Comm_create_errhandler(function: ErrorHandler, handler: *mut MPI_Errhandler);
    MPI_Errhandler_free(handler: *mut MPI_Errhandler);
    MPI_Comm_set_info(comm: MPI_Comm, info: MPI_Info);
    MPI_Info_create(info: *mut MPI_Info);
    MPI_Info_set(info: MPI_Info, key: *const c_char, value: *const c_char);
    MPI_Info_free(info: *mut MPI_Info);

    MPI_Isend(from: *const c_void, count: c_int, kind: MPI_Datatype, to: c_int, tag: c_int, comm: MPI_Comm,
        request: *mut MPI_Request);
    MPI_Irecv(to: *mut c_void, count: c_int, kind: MPI_Datatype, from: c_int, tag: c_int, comm: MPI_Comm,
        request: *mut MPI_Request);
    MPI_Recv(to: *mut c_void, count: c_int, kind: MPI_Datatype, from: c_int, tag: c_int, comm: MPI_Comm,
        status: *mut MPI_Status);
    MPI_Iprobe(from: c_int, tag: c_int, comm: MPI_Comm, flag: *mut c_int, status: *mut MPI_Status);
    MPI_Get_count(status: *const MPI_Status, kind: MPI_Datatype, count: *mut c_int);
    MPI_Test(request: *mut MPI_Request, flag: *mut c_int, status: *mut MPI_Status);

    MPI_Bcast(data: *mut c_void, count: c_int, kind: MPI_Datatype, root: c_int, comm: MPI_Comm);
    MPI_Ibcast(data: *mut c_void, count: c_int, kind: MPI_Datatype, root: c_int, comm: MPI_Comm,
        request: *mut MPI_Request);
    MPI_Iallreduce(from: *const c_void, to: *mut c_void, count: c_int, kind: MPI_Datatype, operation: MPI_Op,
        comm: MPI_Comm, request: *mut MPI_Request);
    MPI_Allgather(from: *const c_void, from_count: c_int, from_kind: MPI_Datatype, to: *mut c_void, to_count: c_int,
        to_kind: MPI_Datatype, comm: MPI_Comm);
}
