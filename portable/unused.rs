//! What else the `mpi` crate needs in order to compile. Nothing defines these, so a build in which boxpack
//! reaches one fails to link; move it to `functions.rs` or `constants.rs` then.

use super::*;

type In = *const c_void;
type Out = *mut c_void;
type Type = MPI_Datatype;
type Comm = MPI_Comm;
type Int = c_int;
type Ints = *const c_int;
type Request = *mut MPI_Request;
type Status = *mut MPI_Status;

pub type MPI_User_function = Option<unsafe extern "C" fn(Out, Out, *mut Int, *mut Type)>;
pub type MPI_Comm_copy_attr_function = Option<unsafe extern "C" fn(Comm, Int, Out, Out, Out, *mut Int) -> Int>;
pub type MPI_Comm_delete_attr_function = Option<unsafe extern "C" fn(Comm, Int, Out, Out) -> Int>;

// Not those of any MPI. The calls that would take them are below.
pub const MPI_MAX_OBJECT_NAME: u32 = 0;
pub const MPI_APPNUM: u32 = 0;
pub const MPI_UNIVERSE_SIZE: u32 = 0;
pub const MPI_COMM_TYPE_SHARED: u32 = 0;

pub const MPI_UNDEFINED: Int = -32766;

macro_rules! constants {
    ($($($name:ident)+: $type:ty;)*) => { unsafe extern "C" { $($(pub static $name: $type;)+)* } };
}

macro_rules! functions {
    ($($($name:ident)+ = $arguments:tt;)*) => { $($(functions!($name $arguments);)+)* };
    ($name:ident ($($type:ty),*)) => { unsafe extern "C" { pub fn $name($(_: $type),*) -> Int; } };
}

unsafe extern "C" {
    pub fn RSMPI_Wtick() -> f64;
    pub fn RSMPI_Wtime() -> f64;
}

constants! {
    RSMPI_C_BOOL RSMPI_FLOAT RSMPI_DOUBLE RSMPI_INT8_T RSMPI_INT16_T RSMPI_INT32_T RSMPI_INT64_T RSMPI_UINT16_T
        RSMPI_FLOAT_COMPLEX RSMPI_DOUBLE_COMPLEX RSMPI_DATATYPE_NULL: Type;
    RSMPI_COMM_TYPE_SHARED RSMPI_PROC_NULL RSMPI_IDENT RSMPI_CONGRUENT RSMPI_SIMILAR RSMPI_UNEQUAL RSMPI_GRAPH
        RSMPI_CART RSMPI_DIST_GRAPH RSMPI_MAX_PROCESSOR_NAME: Int;
    RSMPI_GROUP_EMPTY RSMPI_GROUP_NULL: MPI_Group;
    RSMPI_MESSAGE_NULL RSMPI_MESSAGE_NO_PROC: MPI_Message;
    RSMPI_MAX RSMPI_SUM RSMPI_PROD RSMPI_LAND RSMPI_BAND RSMPI_LOR RSMPI_BOR RSMPI_LXOR RSMPI_BXOR: MPI_Op;
}

functions! {
    MPI_Abort = (Comm, Int);
    MPI_Allgatherv = (In, Int, Type, Out, Ints, Ints, Type, Comm);
    MPI_Allreduce MPI_Exscan MPI_Reduce_scatter_block MPI_Scan = (In, Out, Int, Type, MPI_Op, Comm);
    MPI_Alltoall = (In, Int, Type, Out, Int, Type, Comm);
    MPI_Alltoallv = (In, Ints, Ints, Type, Out, Ints, Ints, Type, Comm);
    MPI_Barrier = (Comm);
    MPI_Bsend MPI_Rsend MPI_Send MPI_Ssend = (In, Int, Type, Int, Int, Comm);
    MPI_Buffer_attach = (Out, Int);
    MPI_Cancel = (Request);
    MPI_Cart_coords = (Comm, Int, Int, *mut Int);
    MPI_Cart_create = (Comm, Int, Ints, Ints, Int, *mut Comm);
    MPI_Cart_get = (Comm, Int, *mut Int, *mut Int, *mut Int);
    MPI_Cart_map = (Comm, Int, Ints, Ints, *mut Int);
    MPI_Cart_rank = (Comm, Ints, *mut Int);
    MPI_Cart_shift = (Comm, Int, Int, *mut Int, *mut Int);
    MPI_Cart_sub = (Comm, Ints, *mut Comm);
    MPI_Cartdim_get MPI_Comm_remote_size MPI_Topo_test = (Comm, *mut Int);
    MPI_Comm_compare = (Comm, Comm, *mut Int);
    MPI_Comm_create = (Comm, MPI_Group, *mut Comm);
    MPI_Comm_create_group = (Comm, MPI_Group, Int, *mut Comm);
    MPI_Comm_create_keyval = (MPI_Comm_copy_attr_function, MPI_Comm_delete_attr_function, *mut Int, Out);
    MPI_Comm_dup = (Comm, *mut Comm);
    MPI_Comm_get_attr = (Comm, Int, Out, *mut Int);
    MPI_Comm_get_name = (Comm, *mut c_char, *mut Int);
    MPI_Comm_group MPI_Comm_remote_group = (Comm, *mut MPI_Group);
    MPI_Comm_set_attr = (Comm, Int, Out);
    MPI_Comm_set_name = (Comm, *const c_char);
    MPI_Comm_spawn = (*const c_char, *mut *mut c_char, Int, MPI_Info, Int, Comm, *mut Comm, *mut Int);
    MPI_Comm_spawn_multiple = (Int, *mut *mut c_char, *mut *mut *mut c_char, Ints, *const MPI_Info, Int, Comm, *mut
        Comm, *mut Int);
    MPI_Comm_split_type = (Comm, Int, Int, MPI_Info, *mut Comm);
    MPI_Gather MPI_Scatter = (In, Int, Type, Out, Int, Type, Int, Comm);
    MPI_Gatherv = (In, Int, Type, Out, Ints, Ints, Type, Int, Comm);
    MPI_Get_address = (In, *mut MPI_Aint);
    MPI_Get_processor_name = (*mut c_char, *mut Int);
    MPI_Get_version = (*mut Int, *mut Int);
    MPI_Group_compare = (MPI_Group, MPI_Group, *mut Int);
    MPI_Group_difference MPI_Group_intersection MPI_Group_union = (MPI_Group, MPI_Group, *mut MPI_Group);
    MPI_Group_excl MPI_Group_incl = (MPI_Group, Int, Ints, *mut MPI_Group);
    MPI_Group_free = (*mut MPI_Group);
    MPI_Group_rank MPI_Group_size = (MPI_Group, *mut Int);
    MPI_Group_translate_ranks = (MPI_Group, Int, Ints, MPI_Group, *mut Int);
    MPI_Iallgather MPI_Ialltoall = (In, Int, Type, Out, Int, Type, Comm, Request);
    MPI_Iallgatherv = (In, Int, Type, Out, Ints, Ints, Type, Comm, Request);
    MPI_Ialltoallv = (In, Ints, Ints, Type, Out, Ints, Ints, Type, Comm, Request);
    MPI_Ibarrier = (Comm, Request);
    MPI_Ibsend MPI_Irsend MPI_Issend = (In, Int, Type, Int, Int, Comm, Request);
    MPI_Iexscan MPI_Ireduce_scatter_block MPI_Iscan = (In, Out, Int, Type, MPI_Op, Comm, Request);
    MPI_Igather MPI_Iscatter = (In, Int, Type, Out, Int, Type, Int, Comm, Request);
    MPI_Igatherv = (In, Int, Type, Out, Ints, Ints, Type, Int, Comm, Request);
    MPI_Improbe = (Int, Int, Comm, *mut Int, *mut MPI_Message, Status);
    MPI_Imrecv = (Out, Int, Type, *mut MPI_Message, Request);
    MPI_Init = (*mut Int, *mut *mut *mut c_char);
    MPI_Intercomm_merge = (Comm, Int, *mut Comm);
    MPI_Ireduce = (In, Out, Int, Type, MPI_Op, Int, Comm, Request);
    MPI_Iscatterv = (In, Ints, Ints, Type, Out, Int, Type, Int, Comm, Request);
    MPI_Mprobe = (Int, Int, Comm, *mut MPI_Message, Status);
    MPI_Mrecv = (Out, Int, Type, *mut MPI_Message, Status);
    MPI_Op_commutative = (MPI_Op, *mut Int);
    MPI_Op_create = (MPI_User_function, Int, *mut MPI_Op);
    MPI_Op_free = (*mut MPI_Op);
    MPI_Pack = (In, Int, Type, Out, Int, *mut Int, Comm);
    MPI_Pack_size = (Int, Type, Comm, *mut Int);
    MPI_Probe = (Int, Int, Comm, Status);
    MPI_Reduce = (In, Out, Int, Type, MPI_Op, Int, Comm);
    MPI_Reduce_local = (In, Out, Int, Type, MPI_Op);
    MPI_Scatterv = (In, Ints, Ints, Type, Out, Int, Type, Int, Comm);
    MPI_Sendrecv = (In, Int, Type, Int, Int, Out, Int, Type, Int, Int, Comm, Status);
    MPI_Sendrecv_replace = (Out, Int, Type, Int, Int, Int, Int, Comm, Status);
    MPI_Testall MPI_Waitany = (Int, Request, *mut Int, Status);
    MPI_Testany MPI_Testsome MPI_Waitsome = (Int, Request, *mut Int, *mut Int, Status);
    MPI_Type_commit MPI_Type_free = (*mut Type);
    MPI_Type_contiguous = (Int, Type, *mut Type);
    MPI_Type_create_hindexed = (Int, Ints, *const MPI_Aint, Type, *mut Type);
    MPI_Type_create_hindexed_block = (Int, Int, *const MPI_Aint, Type, *mut Type);
    MPI_Type_create_hvector = (Int, Int, MPI_Aint, Type, *mut Type);
    MPI_Type_create_indexed_block = (Int, Int, Ints, Type, *mut Type);
    MPI_Type_create_struct = (Int, Ints, *const MPI_Aint, *const Type, *mut Type);
    MPI_Type_dup = (Type, *mut Type);
    MPI_Type_indexed = (Int, Ints, Ints, Type, *mut Type);
    MPI_Type_vector = (Int, Int, Int, Type, *mut Type);
    MPI_Unpack = (In, Int, *mut Int, Out, Int, Type, Comm);
    MPI_Wait = (Request, Status);
    MPI_Waitall = (Int, Request, Status);
}
