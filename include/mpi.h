/* The C interface of MPI 4.0, for programs simulated by smpi-rs.
 *
 * Types and values are those of MPICH's ABI (libmpich.so.12).
 * Generated from crates/api/mpi by `cargo run -p smpi-api`: make changes there. */

#ifndef MPI_INCLUDED
#define MPI_INCLUDED

#include <stddef.h>
#include <stdint.h>

#include "smpi/simulation.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Handles */
typedef int MPI_Comm;
typedef int MPI_Datatype;
typedef int MPI_Errhandler;
typedef int MPI_Group;
typedef int MPI_Info;
typedef int MPI_Message;
typedef int MPI_Op;
typedef int MPI_Request;
typedef int MPI_Session;
typedef int MPI_Win;
/* C++ mangles the tag into the names of functions that take a file, so it is part of the ABI. */
typedef struct ADIOI_FileD *MPI_File;

/* Integers */
typedef long MPI_Aint;
typedef long MPI_Count;
typedef long MPI_Offset;
typedef int MPI_Fint;

/* What a receive reports. Read the first two fields with MPI_Get_count and MPI_Test_cancelled. */
typedef struct MPI_Status {
    int count_lo;
    int count_hi_and_cancelled;
    int MPI_SOURCE;
    int MPI_TAG;
    int MPI_ERROR;
} MPI_Status;

typedef struct {
    MPI_Fint count_lo;
    MPI_Fint count_hi_and_cancelled;
    MPI_Fint MPI_SOURCE;
    MPI_Fint MPI_TAG;
    MPI_Fint MPI_ERROR;
} MPI_F08_status;

/* The tool interface */
typedef struct smpi_t_enum *MPI_T_enum;
typedef struct smpi_t_cvar *MPI_T_cvar_handle;
typedef struct smpi_t_pvar *MPI_T_pvar_handle;
typedef struct smpi_t_pvar_session *MPI_T_pvar_session;
typedef struct smpi_t_registration *MPI_T_event_registration;
typedef struct smpi_t_event *MPI_T_event_instance;
typedef int MPI_T_cb_safety;
typedef int MPI_T_source_order;

/* Functions that a program gives to MPI */
typedef void MPI_User_function(void *invec, void *inoutvec, int *len, MPI_Datatype *datatype);
typedef void MPI_User_function_c(void *invec, void *inoutvec, MPI_Count *len,
    MPI_Datatype *datatype);
typedef int MPI_Comm_copy_attr_function(MPI_Comm comm, int keyval, void *extra_state,
    void *value_in, void *value_out, int *flag);
typedef int MPI_Comm_delete_attr_function(MPI_Comm comm, int keyval, void *value,
    void *extra_state);
typedef int MPI_Type_copy_attr_function(MPI_Datatype datatype, int keyval, void *extra_state,
    void *value_in, void *value_out, int *flag);
typedef int MPI_Type_delete_attr_function(MPI_Datatype datatype, int keyval, void *value,
    void *extra_state);
typedef int MPI_Win_copy_attr_function(MPI_Win win, int keyval, void *extra_state,
    void *value_in, void *value_out, int *flag);
typedef int MPI_Win_delete_attr_function(MPI_Win win, int keyval, void *value,
    void *extra_state);
typedef void MPI_Comm_errhandler_function(MPI_Comm *comm, int *code, ...);
typedef void MPI_File_errhandler_function(MPI_File *file, int *code, ...);
typedef void MPI_Win_errhandler_function(MPI_Win *win, int *code, ...);
typedef void MPI_Session_errhandler_function(MPI_Session *session, int *code, ...);
typedef int MPI_Grequest_query_function(void *extra_state, MPI_Status *status);
typedef int MPI_Grequest_free_function(void *extra_state);
typedef int MPI_Grequest_cancel_function(void *extra_state, int complete);
typedef int MPI_Datarep_conversion_function(void *userbuf, MPI_Datatype datatype, int count,
    void *filebuf, MPI_Offset position, void *extra_state);
typedef int MPI_Datarep_conversion_function_c(void *userbuf, MPI_Datatype datatype,
    MPI_Count count, void *filebuf, MPI_Offset position, void *extra_state);
typedef int MPI_Datarep_extent_function(MPI_Datatype datatype, MPI_Aint *extent, void *extra_state);
typedef void MPI_T_event_cb_function(MPI_T_event_instance event,
    MPI_T_event_registration registration, MPI_T_cb_safety safety, void *user_data);
typedef void MPI_T_event_free_cb_function(MPI_T_event_registration registration,
    MPI_T_cb_safety safety, void *user_data);
typedef void MPI_T_event_dropped_cb_function(MPI_Count count, MPI_T_event_registration registration,
    int source_index, MPI_T_cb_safety safety, void *user_data);

/* Their older names */
typedef MPI_Comm_copy_attr_function MPI_Copy_function;
typedef MPI_Comm_delete_attr_function MPI_Delete_function;
typedef MPI_Comm_errhandler_function MPI_Handler_function;
typedef MPI_Comm_errhandler_function MPI_Comm_errhandler_fn;
typedef MPI_File_errhandler_function MPI_File_errhandler_fn;
typedef MPI_Win_errhandler_function MPI_Win_errhandler_fn;
typedef MPI_Session_errhandler_function MPI_Session_errhandler_fn;

/* Names from the time when files had requests of their own */
#define MPIO_USES_MPI_REQUEST
#define MPIO_Request MPI_Request
#define MPIO_Wait    MPI_Wait
#define MPIO_Test    MPI_Test

/* Communicators */
#define MPI_COMM_NULL  ((MPI_Comm)0x04000000)
#define MPI_COMM_WORLD ((MPI_Comm)0x44000000)
#define MPI_COMM_SELF  ((MPI_Comm)0x44000001)

/* Groups */
#define MPI_GROUP_NULL  ((MPI_Group)0x08000000)
#define MPI_GROUP_EMPTY ((MPI_Group)0x48000000)

/* Datatypes of C */
#define MPI_DATATYPE_NULL         ((MPI_Datatype)0x0c000000)
#define MPI_CHAR                  ((MPI_Datatype)0x4c000101)
#define MPI_SIGNED_CHAR           ((MPI_Datatype)0x4c000118)
#define MPI_UNSIGNED_CHAR         ((MPI_Datatype)0x4c000102)
#define MPI_WCHAR                 ((MPI_Datatype)0x4c00040e)
#define MPI_SHORT                 ((MPI_Datatype)0x4c000203)
#define MPI_UNSIGNED_SHORT        ((MPI_Datatype)0x4c000204)
#define MPI_INT                   ((MPI_Datatype)0x4c000405)
#define MPI_UNSIGNED              ((MPI_Datatype)0x4c000406)
#define MPI_LONG                  ((MPI_Datatype)0x4c000807)
#define MPI_UNSIGNED_LONG         ((MPI_Datatype)0x4c000808)
#define MPI_LONG_LONG_INT         ((MPI_Datatype)0x4c000809)
#define MPI_LONG_LONG             ((MPI_Datatype)0x4c000809)
#define MPI_UNSIGNED_LONG_LONG    ((MPI_Datatype)0x4c000819)
#define MPI_FLOAT                 ((MPI_Datatype)0x4c00040a)
#define MPI_DOUBLE                ((MPI_Datatype)0x4c00080b)
#define MPI_LONG_DOUBLE           ((MPI_Datatype)0x4c00100c)
#define MPI_INT8_T                ((MPI_Datatype)0x4c000137)
#define MPI_INT16_T               ((MPI_Datatype)0x4c000238)
#define MPI_INT32_T               ((MPI_Datatype)0x4c000439)
#define MPI_INT64_T               ((MPI_Datatype)0x4c00083a)
#define MPI_UINT8_T               ((MPI_Datatype)0x4c00013b)
#define MPI_UINT16_T              ((MPI_Datatype)0x4c00023c)
#define MPI_UINT32_T              ((MPI_Datatype)0x4c00043d)
#define MPI_UINT64_T              ((MPI_Datatype)0x4c00083e)
#define MPI_C_BOOL                ((MPI_Datatype)0x4c00013f)
#define MPI_C_FLOAT_COMPLEX       ((MPI_Datatype)0x4c000840)
#define MPI_C_COMPLEX             ((MPI_Datatype)0x4c000840)
#define MPI_C_DOUBLE_COMPLEX      ((MPI_Datatype)0x4c001041)
#define MPI_C_LONG_DOUBLE_COMPLEX ((MPI_Datatype)0x4c002042)

/* Datatypes of C++ */
#define MPI_CXX_BOOL                ((MPI_Datatype)0x4c000133)
#define MPI_CXX_FLOAT_COMPLEX       ((MPI_Datatype)0x4c000834)
#define MPI_CXX_DOUBLE_COMPLEX      ((MPI_Datatype)0x4c001035)
#define MPI_CXX_LONG_DOUBLE_COMPLEX ((MPI_Datatype)0x4c002036)

/* Datatypes of Fortran */
#define MPI_CHARACTER        ((MPI_Datatype)0x4c00011a)
#define MPI_LOGICAL          ((MPI_Datatype)0x4c00041d)
#define MPI_INTEGER          ((MPI_Datatype)0x4c00041b)
#define MPI_REAL             ((MPI_Datatype)0x4c00041c)
#define MPI_DOUBLE_PRECISION ((MPI_Datatype)0x4c00081f)
#define MPI_COMPLEX          ((MPI_Datatype)0x4c00081e)
#define MPI_DOUBLE_COMPLEX   ((MPI_Datatype)0x4c001022)
#define MPI_INTEGER1         ((MPI_Datatype)0x4c00012d)
#define MPI_INTEGER2         ((MPI_Datatype)0x4c00022f)
#define MPI_INTEGER4         ((MPI_Datatype)0x4c000430)
#define MPI_INTEGER8         ((MPI_Datatype)0x4c000831)
#define MPI_INTEGER16        ((MPI_Datatype)0x0c000000)
#define MPI_REAL4            ((MPI_Datatype)0x4c000427)
#define MPI_REAL8            ((MPI_Datatype)0x4c000829)
#define MPI_REAL16           ((MPI_Datatype)0x4c00102b)
#define MPI_COMPLEX8         ((MPI_Datatype)0x4c000828)
#define MPI_COMPLEX16        ((MPI_Datatype)0x4c00102a)
#define MPI_COMPLEX32        ((MPI_Datatype)0x4c00202c)

/* Datatypes of MPI itself */
#define MPI_BYTE   ((MPI_Datatype)0x4c00010d)
#define MPI_PACKED ((MPI_Datatype)0x4c00010f)
#define MPI_AINT   ((MPI_Datatype)0x4c000843)
#define MPI_OFFSET ((MPI_Datatype)0x4c000844)
#define MPI_COUNT  ((MPI_Datatype)0x4c000845)
#define MPI_LB     ((MPI_Datatype)0x4c000010)
#define MPI_UB     ((MPI_Datatype)0x4c000011)

/* Pairs of a value and an index, for MPI_MINLOC and MPI_MAXLOC */
#define MPI_FLOAT_INT         ((MPI_Datatype)0x8c000000)
#define MPI_DOUBLE_INT        ((MPI_Datatype)0x8c000001)
#define MPI_LONG_INT          ((MPI_Datatype)0x8c000002)
#define MPI_SHORT_INT         ((MPI_Datatype)0x8c000003)
#define MPI_LONG_DOUBLE_INT   ((MPI_Datatype)0x8c000004)
#define MPI_2INT              ((MPI_Datatype)0x4c000816)
#define MPI_2INTEGER          ((MPI_Datatype)0x4c000820)
#define MPI_2REAL             ((MPI_Datatype)0x4c000821)
#define MPI_2DOUBLE_PRECISION ((MPI_Datatype)0x4c001023)

/* Reduction operations */
#define MPI_OP_NULL ((MPI_Op)0x18000000)
#define MPI_MAX     ((MPI_Op)0x58000001)
#define MPI_MIN     ((MPI_Op)0x58000002)
#define MPI_SUM     ((MPI_Op)0x58000003)
#define MPI_PROD    ((MPI_Op)0x58000004)
#define MPI_LAND    ((MPI_Op)0x58000005)
#define MPI_BAND    ((MPI_Op)0x58000006)
#define MPI_LOR     ((MPI_Op)0x58000007)
#define MPI_BOR     ((MPI_Op)0x58000008)
#define MPI_LXOR    ((MPI_Op)0x58000009)
#define MPI_BXOR    ((MPI_Op)0x5800000a)
#define MPI_MINLOC  ((MPI_Op)0x5800000b)
#define MPI_MAXLOC  ((MPI_Op)0x5800000c)
#define MPI_REPLACE ((MPI_Op)0x5800000d)
#define MPI_NO_OP   ((MPI_Op)0x5800000e)

/* Error handlers */
#define MPI_ERRHANDLER_NULL  ((MPI_Errhandler)0x14000000)
#define MPI_ERRORS_ARE_FATAL ((MPI_Errhandler)0x54000000)
#define MPI_ERRORS_RETURN    ((MPI_Errhandler)0x54000001)
#define MPI_ERRORS_ABORT     ((MPI_Errhandler)0x54000003)

/* Info objects */
#define MPI_INFO_NULL ((MPI_Info)0x1c000000)
#define MPI_INFO_ENV  ((MPI_Info)0x5c000001)

/* Requests */
#define MPI_REQUEST_NULL ((MPI_Request)0x2c000000)

/* Matched messages */
#define MPI_MESSAGE_NULL    ((MPI_Message)0x2c000000)
#define MPI_MESSAGE_NO_PROC ((MPI_Message)0x6c000000)

/* Windows */
#define MPI_WIN_NULL ((MPI_Win)0x20000000)

/* Files */
#define MPI_FILE_NULL ((MPI_File)0)

/* Sessions */
#define MPI_SESSION_NULL ((MPI_Session)0x38000000)

/* Keys of predefined attributes */
#define MPI_KEYVAL_INVALID    0x24000000
#define MPI_TAG_UB            0x64400001
#define MPI_HOST              0x64400003
#define MPI_IO                0x64400005
#define MPI_WTIME_IS_GLOBAL   0x64400007
#define MPI_UNIVERSE_SIZE     0x64400009
#define MPI_LASTUSEDCODE      0x6440000b
#define MPI_APPNUM            0x6440000d
#define MPI_WIN_BASE          0x66000001
#define MPI_WIN_SIZE          0x66000003
#define MPI_WIN_DISP_UNIT     0x66000005
#define MPI_WIN_CREATE_FLAVOR 0x66000007
#define MPI_WIN_MODEL         0x66000009

/* The version of the standard */
#define MPI_VERSION    4
#define MPI_SUBVERSION 0

/* Special ranks, tags and results */
#define MPI_PROC_NULL  (-1)
#define MPI_ANY_SOURCE (-2)
#define MPI_ROOT       (-3)
#define MPI_ANY_TAG    (-1)
#define MPI_UNDEFINED  (-32766)

/* Limits */
#define MPI_MAX_PROCESSOR_NAME         128
#define MPI_MAX_LIBRARY_VERSION_STRING 8192
#define MPI_MAX_ERROR_STRING           512
#define MPI_MAX_OBJECT_NAME            128
#define MPI_MAX_INFO_KEY               255
#define MPI_MAX_INFO_VAL               1024
#define MPI_MAX_PORT_NAME              256
#define MPI_MAX_STRINGTAG_LEN          256
#define MPI_MAX_PSET_NAME_LEN          256
#define MPI_MAX_DATAREP_STRING         128
#define MPI_BSEND_OVERHEAD             96

/* Levels of thread support */
#define MPI_THREAD_SINGLE     0
#define MPI_THREAD_FUNNELED   1
#define MPI_THREAD_SERIALIZED 2
#define MPI_THREAD_MULTIPLE   3

/* Results of comparisons */
#define MPI_IDENT     0
#define MPI_CONGRUENT 1
#define MPI_SIMILAR   2
#define MPI_UNEQUAL   3

/* Ways to split a communicator */
#define MPI_COMM_TYPE_SHARED      1
#define MPI_COMM_TYPE_HW_GUIDED   2
#define MPI_COMM_TYPE_HW_UNGUIDED 3

/* Topologies */
#define MPI_GRAPH      1
#define MPI_CART       2
#define MPI_DIST_GRAPH 3

/* How a datatype was made */
#define MPI_COMBINER_NAMED            1
#define MPI_COMBINER_DUP              2
#define MPI_COMBINER_CONTIGUOUS       3
#define MPI_COMBINER_VECTOR           4
#define MPI_COMBINER_HVECTOR_INTEGER  5
#define MPI_COMBINER_HVECTOR          6
#define MPI_COMBINER_INDEXED          7
#define MPI_COMBINER_HINDEXED_INTEGER 8
#define MPI_COMBINER_HINDEXED         9
#define MPI_COMBINER_INDEXED_BLOCK    10
#define MPI_COMBINER_STRUCT_INTEGER   11
#define MPI_COMBINER_STRUCT           12
#define MPI_COMBINER_SUBARRAY         13
#define MPI_COMBINER_DARRAY           14
#define MPI_COMBINER_F90_REAL         15
#define MPI_COMBINER_F90_COMPLEX      16
#define MPI_COMBINER_F90_INTEGER      17
#define MPI_COMBINER_RESIZED          18
#define MPI_COMBINER_HINDEXED_BLOCK   19

/* Arrays and classes of types */
#define MPI_ORDER_C              56
#define MPI_ORDER_FORTRAN        57
#define MPI_DISTRIBUTE_BLOCK     121
#define MPI_DISTRIBUTE_CYCLIC    122
#define MPI_DISTRIBUTE_NONE      123
#define MPI_DISTRIBUTE_DFLT_DARG (-49767)
#define MPI_TYPECLASS_REAL       1
#define MPI_TYPECLASS_INTEGER    2
#define MPI_TYPECLASS_COMPLEX    3

/* One-sided communication */
#define MPI_LOCK_EXCLUSIVE      234
#define MPI_LOCK_SHARED         235
#define MPI_MODE_NOCHECK        1024
#define MPI_MODE_NOSTORE        2048
#define MPI_MODE_NOPUT          4096
#define MPI_MODE_NOPRECEDE      8192
#define MPI_MODE_NOSUCCEED      16384
#define MPI_WIN_FLAVOR_CREATE   1
#define MPI_WIN_FLAVOR_ALLOCATE 2
#define MPI_WIN_FLAVOR_DYNAMIC  3
#define MPI_WIN_FLAVOR_SHARED   4
#define MPI_WIN_SEPARATE        1
#define MPI_WIN_UNIFIED         2

/* Opening files and moving in them */
#define MPI_MODE_CREATE          1
#define MPI_MODE_RDONLY          2
#define MPI_MODE_WRONLY          4
#define MPI_MODE_RDWR            8
#define MPI_MODE_DELETE_ON_CLOSE 16
#define MPI_MODE_UNIQUE_OPEN     32
#define MPI_MODE_EXCL            64
#define MPI_MODE_APPEND          128
#define MPI_MODE_SEQUENTIAL      256
#define MPI_SEEK_SET             600
#define MPI_SEEK_CUR             602
#define MPI_SEEK_END             604
#define MPI_DISPLACEMENT_CURRENT (-54278278)

/* A status as a Fortran array, with indices from 0 */
#define MPI_F_STATUS_SIZE 5
#define MPI_F_SOURCE      2
#define MPI_F_TAG         3
#define MPI_F_ERROR       4

/* Error classes */
#define MPI_SUCCESS                   0
#define MPI_ERR_BUFFER                1
#define MPI_ERR_COUNT                 2
#define MPI_ERR_TYPE                  3
#define MPI_ERR_TAG                   4
#define MPI_ERR_COMM                  5
#define MPI_ERR_RANK                  6
#define MPI_ERR_ROOT                  7
#define MPI_ERR_GROUP                 8
#define MPI_ERR_OP                    9
#define MPI_ERR_TOPOLOGY              10
#define MPI_ERR_DIMS                  11
#define MPI_ERR_ARG                   12
#define MPI_ERR_UNKNOWN               13
#define MPI_ERR_TRUNCATE              14
#define MPI_ERR_OTHER                 15
#define MPI_ERR_INTERN                16
#define MPI_ERR_IN_STATUS             17
#define MPI_ERR_PENDING               18
#define MPI_ERR_REQUEST               19
#define MPI_ERR_ACCESS                20
#define MPI_ERR_AMODE                 21
#define MPI_ERR_BAD_FILE              22
#define MPI_ERR_CONVERSION            23
#define MPI_ERR_DUP_DATAREP           24
#define MPI_ERR_FILE_EXISTS           25
#define MPI_ERR_FILE_IN_USE           26
#define MPI_ERR_FILE                  27
#define MPI_ERR_INFO                  28
#define MPI_ERR_INFO_KEY              29
#define MPI_ERR_INFO_VALUE            30
#define MPI_ERR_INFO_NOKEY            31
#define MPI_ERR_IO                    32
#define MPI_ERR_NAME                  33
#define MPI_ERR_NO_MEM                34
#define MPI_ERR_NOT_SAME              35
#define MPI_ERR_NO_SPACE              36
#define MPI_ERR_NO_SUCH_FILE          37
#define MPI_ERR_PORT                  38
#define MPI_ERR_QUOTA                 39
#define MPI_ERR_READ_ONLY             40
#define MPI_ERR_SERVICE               41
#define MPI_ERR_SPAWN                 42
#define MPI_ERR_UNSUPPORTED_DATAREP   43
#define MPI_ERR_UNSUPPORTED_OPERATION 44
#define MPI_ERR_WIN                   45
#define MPI_ERR_BASE                  46
#define MPI_ERR_LOCKTYPE              47
#define MPI_ERR_KEYVAL                48
#define MPI_ERR_RMA_CONFLICT          49
#define MPI_ERR_RMA_SYNC              50
#define MPI_ERR_SIZE                  51
#define MPI_ERR_DISP                  52
#define MPI_ERR_ASSERT                53
#define MPI_ERR_RMA_RANGE             55
#define MPI_ERR_RMA_ATTACH            56
#define MPI_ERR_RMA_SHARED            57
#define MPI_ERR_RMA_FLAVOR            58
#define MPI_T_ERR_MEMORY              59
#define MPI_T_ERR_NOT_INITIALIZED     60
#define MPI_T_ERR_CANNOT_INIT         61
#define MPI_T_ERR_INVALID_INDEX       62
#define MPI_T_ERR_INVALID_ITEM        63
#define MPI_T_ERR_INVALID_HANDLE      64
#define MPI_T_ERR_OUT_OF_HANDLES      65
#define MPI_T_ERR_OUT_OF_SESSIONS     66
#define MPI_T_ERR_INVALID_SESSION     67
#define MPI_T_ERR_CVAR_SET_NOT_NOW    68
#define MPI_T_ERR_CVAR_SET_NEVER      69
#define MPI_T_ERR_PVAR_NO_STARTSTOP   70
#define MPI_T_ERR_PVAR_NO_WRITE       71
#define MPI_T_ERR_PVAR_NO_ATOMIC      72
#define MPI_T_ERR_INVALID_NAME        73
#define MPI_T_ERR_INVALID             74
#define MPI_ERR_SESSION               75
#define MPI_ERR_PROC_ABORTED          76
#define MPI_ERR_VALUE_TOO_LARGE       77
#define MPI_T_ERR_NOT_SUPPORTED       78
#define MPI_ERR_LASTCODE              0x3fffffff

/* Who a tool variable is meant for */
#define MPI_T_VERBOSITY_USER_BASIC    221
#define MPI_T_VERBOSITY_USER_DETAIL   222
#define MPI_T_VERBOSITY_USER_ALL      223
#define MPI_T_VERBOSITY_TUNER_BASIC   224
#define MPI_T_VERBOSITY_TUNER_DETAIL  225
#define MPI_T_VERBOSITY_TUNER_ALL     226
#define MPI_T_VERBOSITY_MPIDEV_BASIC  227
#define MPI_T_VERBOSITY_MPIDEV_DETAIL 228
#define MPI_T_VERBOSITY_MPIDEV_ALL    229

/* What a tool variable belongs to */
#define MPI_T_BIND_NO_OBJECT      9700
#define MPI_T_BIND_MPI_COMM       9701
#define MPI_T_BIND_MPI_DATATYPE   9702
#define MPI_T_BIND_MPI_ERRHANDLER 9703
#define MPI_T_BIND_MPI_FILE       9704
#define MPI_T_BIND_MPI_GROUP      9705
#define MPI_T_BIND_MPI_OP         9706
#define MPI_T_BIND_MPI_REQUEST    9707
#define MPI_T_BIND_MPI_WIN        9708
#define MPI_T_BIND_MPI_MESSAGE    9709
#define MPI_T_BIND_MPI_INFO       9710

/* Who may change a control variable */
#define MPI_T_SCOPE_CONSTANT 60438
#define MPI_T_SCOPE_READONLY 60439
#define MPI_T_SCOPE_LOCAL    60440
#define MPI_T_SCOPE_GROUP    60441
#define MPI_T_SCOPE_GROUP_EQ 60442
#define MPI_T_SCOPE_ALL      60443
#define MPI_T_SCOPE_ALL_EQ   60444

/* Classes of performance variables */
#define MPI_T_PVAR_CLASS_STATE         240
#define MPI_T_PVAR_CLASS_LEVEL         241
#define MPI_T_PVAR_CLASS_SIZE          242
#define MPI_T_PVAR_CLASS_PERCENTAGE    243
#define MPI_T_PVAR_CLASS_HIGHWATERMARK 244
#define MPI_T_PVAR_CLASS_LOWWATERMARK  245
#define MPI_T_PVAR_CLASS_COUNTER       246
#define MPI_T_PVAR_CLASS_AGGREGATE     247
#define MPI_T_PVAR_CLASS_TIMER         248
#define MPI_T_PVAR_CLASS_GENERIC       249

/* Events */
#define MPI_T_CB_REQUIRE_NONE              0
#define MPI_T_CB_REQUIRE_MPI_RESTRICTED    1
#define MPI_T_CB_REQUIRE_THREAD_SAFE       2
#define MPI_T_CB_REQUIRE_ASYNC_SIGNAL_SAFE 3
#define MPI_T_SOURCE_ORDERED               0
#define MPI_T_SOURCE_UNORDERED             1

/* Special addresses */
#define MPI_BOTTOM              ((void *)0)
#define MPI_IN_PLACE            ((void *)-1)
#define MPI_STATUS_IGNORE       ((MPI_Status *)1)
#define MPI_STATUSES_IGNORE     ((MPI_Status *)1)
#define MPI_ERRCODES_IGNORE     ((int *)0)
#define MPI_ARGV_NULL           ((char **)0)
#define MPI_ARGVS_NULL          ((char ***)0)
#define MPI_T_ENUM_NULL         ((MPI_T_enum)0)
#define MPI_T_CVAR_HANDLE_NULL  ((MPI_T_cvar_handle)0)
#define MPI_T_PVAR_HANDLE_NULL  ((MPI_T_pvar_handle)0)
#define MPI_T_PVAR_SESSION_NULL ((MPI_T_pvar_session)0)
extern int *const MPI_UNWEIGHTED;
extern int *const MPI_WEIGHTS_EMPTY;
extern MPI_Fint *MPI_F_STATUS_IGNORE;
extern MPI_Fint *MPI_F_STATUSES_IGNORE;
extern MPI_F08_status *MPI_F08_STATUS_IGNORE;
extern MPI_F08_status *MPI_F08_STATUSES_IGNORE;
extern const MPI_T_pvar_handle MPI_T_PVAR_ALL_HANDLES;
/* These two point into a common block, which each rank may have at an address of its own. */
void *smpi_in_this_rank(void *variable);
#define MPI_F_STATUS_IGNORE   ((MPI_Fint *)smpi_in_this_rank(MPI_F_STATUS_IGNORE))
#define MPI_F_STATUSES_IGNORE ((MPI_Fint *)smpi_in_this_rank(MPI_F_STATUSES_IGNORE))

/* Predefined callbacks */
MPI_Copy_function MPIR_Dup_fn;
#define MPI_DUP_FN               MPIR_Dup_fn
#define MPI_NULL_COPY_FN         ((MPI_Copy_function *)0)
#define MPI_NULL_DELETE_FN       ((MPI_Delete_function *)0)
#define MPI_COMM_DUP_FN          MPIR_Dup_fn
#define MPI_COMM_NULL_COPY_FN    ((MPI_Comm_copy_attr_function *)0)
#define MPI_COMM_NULL_DELETE_FN  ((MPI_Comm_delete_attr_function *)0)
#define MPI_TYPE_DUP_FN          MPIR_Dup_fn
#define MPI_TYPE_NULL_COPY_FN    ((MPI_Type_copy_attr_function *)0)
#define MPI_TYPE_NULL_DELETE_FN  ((MPI_Type_delete_attr_function *)0)
#define MPI_WIN_DUP_FN           MPIR_Dup_fn
#define MPI_WIN_NULL_COPY_FN     ((MPI_Win_copy_attr_function *)0)
#define MPI_WIN_NULL_DELETE_FN   ((MPI_Win_delete_attr_function *)0)
#define MPI_CONVERSION_FN_NULL   ((MPI_Datarep_conversion_function *)0)
#define MPI_CONVERSION_FN_NULL_C ((MPI_Datarep_conversion_function_c *)0)

/* Formats of an MPI_Aint for printf */
#define MPI_AINT_FMT_DEC_SPEC "%ld"
#define MPI_AINT_FMT_HEX_SPEC "%lx"

/* These handles are the same integers in Fortran */
#define MPI_Comm_c2f(handle) ((MPI_Fint)(handle))
#define MPI_Comm_f2c(handle) ((MPI_Comm)(handle))
#define PMPI_Comm_c2f(handle) ((MPI_Fint)(handle))
#define PMPI_Comm_f2c(handle) ((MPI_Comm)(handle))
#define MPI_Errhandler_c2f(handle) ((MPI_Fint)(handle))
#define MPI_Errhandler_f2c(handle) ((MPI_Errhandler)(handle))
#define PMPI_Errhandler_c2f(handle) ((MPI_Fint)(handle))
#define PMPI_Errhandler_f2c(handle) ((MPI_Errhandler)(handle))
#define MPI_Group_c2f(handle) ((MPI_Fint)(handle))
#define MPI_Group_f2c(handle) ((MPI_Group)(handle))
#define PMPI_Group_c2f(handle) ((MPI_Fint)(handle))
#define PMPI_Group_f2c(handle) ((MPI_Group)(handle))
#define MPI_Info_c2f(handle) ((MPI_Fint)(handle))
#define MPI_Info_f2c(handle) ((MPI_Info)(handle))
#define PMPI_Info_c2f(handle) ((MPI_Fint)(handle))
#define PMPI_Info_f2c(handle) ((MPI_Info)(handle))
#define MPI_Message_c2f(handle) ((MPI_Fint)(handle))
#define MPI_Message_f2c(handle) ((MPI_Message)(handle))
#define PMPI_Message_c2f(handle) ((MPI_Fint)(handle))
#define PMPI_Message_f2c(handle) ((MPI_Message)(handle))
#define MPI_Op_c2f(handle) ((MPI_Fint)(handle))
#define MPI_Op_f2c(handle) ((MPI_Op)(handle))
#define PMPI_Op_c2f(handle) ((MPI_Fint)(handle))
#define PMPI_Op_f2c(handle) ((MPI_Op)(handle))
#define MPI_Request_c2f(handle) ((MPI_Fint)(handle))
#define MPI_Request_f2c(handle) ((MPI_Request)(handle))
#define PMPI_Request_c2f(handle) ((MPI_Fint)(handle))
#define PMPI_Request_f2c(handle) ((MPI_Request)(handle))
#define MPI_Session_c2f(handle) ((MPI_Fint)(handle))
#define MPI_Session_f2c(handle) ((MPI_Session)(handle))
#define PMPI_Session_c2f(handle) ((MPI_Fint)(handle))
#define PMPI_Session_f2c(handle) ((MPI_Session)(handle))
#define MPI_Type_c2f(handle) ((MPI_Fint)(handle))
#define MPI_Type_f2c(handle) ((MPI_Datatype)(handle))
#define PMPI_Type_c2f(handle) ((MPI_Fint)(handle))
#define PMPI_Type_f2c(handle) ((MPI_Datatype)(handle))
#define MPI_Win_c2f(handle) ((MPI_Fint)(handle))
#define MPI_Win_f2c(handle) ((MPI_Win)(handle))
#define PMPI_Win_c2f(handle) ((MPI_Fint)(handle))
#define PMPI_Win_f2c(handle) ((MPI_Win)(handle))

/* Start, end and environment */
int MPI_Init(int *argc, char ***argv);
int MPI_Init_thread(int *argc, char ***argv, int required, int *provided);
int MPI_Finalize(void);
int MPI_Initialized(int *flag);
int MPI_Finalized(int *flag);
int MPI_Abort(MPI_Comm comm, int errorcode);
int MPI_Query_thread(int *provided);
int MPI_Is_thread_main(int *flag);
int MPI_Get_version(int *version, int *subversion);
int MPI_Get_library_version(char *version, int *resultlen);
int MPI_Get_processor_name(char *name, int *resultlen);
double MPI_Wtime(void);
double MPI_Wtick(void);
int MPI_Pcontrol(int level, ...);
int MPI_Alloc_mem(MPI_Aint size, MPI_Info info, void *baseptr);
int MPI_Free_mem(void *base);

/* Sessions */
int MPI_Session_init(MPI_Info info, MPI_Errhandler errhandler, MPI_Session *session);
int MPI_Session_finalize(MPI_Session *session);
int MPI_Session_get_info(MPI_Session session, MPI_Info *info_used);
int MPI_Session_get_num_psets(MPI_Session session, MPI_Info info, int *npset_names);
int MPI_Session_get_nth_pset(MPI_Session session, MPI_Info info, int n, int *pset_len,
    char *pset_name);
int MPI_Session_get_pset_info(MPI_Session session, const char *pset_name, MPI_Info *info);
int MPI_Group_from_session_pset(MPI_Session session, const char *pset_name, MPI_Group *newgroup);

/* Point-to-point communication */
int MPI_Send(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm);
int MPI_Send_c(const void *buf, MPI_Count count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm);
int MPI_Bsend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm);
int MPI_Bsend_c(const void *buf, MPI_Count count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm);
int MPI_Ssend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm);
int MPI_Ssend_c(const void *buf, MPI_Count count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm);
int MPI_Rsend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm);
int MPI_Rsend_c(const void *buf, MPI_Count count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm);
int MPI_Recv(void *buf, int count, MPI_Datatype datatype, int source, int tag, MPI_Comm comm,
    MPI_Status *status);
int MPI_Recv_c(void *buf, MPI_Count count, MPI_Datatype datatype, int source, int tag,
    MPI_Comm comm, MPI_Status *status);
int MPI_Isend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
    MPI_Request *request);
int MPI_Isend_c(const void *buf, MPI_Count count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm, MPI_Request *request);
int MPI_Ibsend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
    MPI_Request *request);
int MPI_Ibsend_c(const void *buf, MPI_Count count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm, MPI_Request *request);
int MPI_Issend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
    MPI_Request *request);
int MPI_Issend_c(const void *buf, MPI_Count count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm, MPI_Request *request);
int MPI_Irsend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
    MPI_Request *request);
int MPI_Irsend_c(const void *buf, MPI_Count count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm, MPI_Request *request);
int MPI_Irecv(void *buf, int count, MPI_Datatype datatype, int source, int tag, MPI_Comm comm,
    MPI_Request *request);
int MPI_Irecv_c(void *buf, MPI_Count count, MPI_Datatype datatype, int source, int tag,
    MPI_Comm comm, MPI_Request *request);
int MPI_Send_init(const void *buf, int count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm, MPI_Request *request);
int MPI_Send_init_c(const void *buf, MPI_Count count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm, MPI_Request *request);
int MPI_Bsend_init(const void *buf, int count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm, MPI_Request *request);
int MPI_Bsend_init_c(const void *buf, MPI_Count count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm, MPI_Request *request);
int MPI_Ssend_init(const void *buf, int count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm, MPI_Request *request);
int MPI_Ssend_init_c(const void *buf, MPI_Count count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm, MPI_Request *request);
int MPI_Rsend_init(const void *buf, int count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm, MPI_Request *request);
int MPI_Rsend_init_c(const void *buf, MPI_Count count, MPI_Datatype datatype, int dest, int tag,
    MPI_Comm comm, MPI_Request *request);
int MPI_Recv_init(void *buf, int count, MPI_Datatype datatype, int source, int tag, MPI_Comm comm,
    MPI_Request *request);
int MPI_Recv_init_c(void *buf, MPI_Count count, MPI_Datatype datatype, int source, int tag,
    MPI_Comm comm, MPI_Request *request);
int MPI_Sendrecv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, int dest, int sendtag,
    void *recvbuf, int recvcount, MPI_Datatype recvtype, int source, int recvtag, MPI_Comm comm,
    MPI_Status *status);
int MPI_Sendrecv_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype, int dest,
    int sendtag, void *recvbuf, MPI_Count recvcount, MPI_Datatype recvtype, int source, int recvtag,
    MPI_Comm comm, MPI_Status *status);
int MPI_Isendrecv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, int dest, int sendtag,
    void *recvbuf, int recvcount, MPI_Datatype recvtype, int source, int recvtag, MPI_Comm comm,
    MPI_Request *request);
int MPI_Isendrecv_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype, int dest,
    int sendtag, void *recvbuf, MPI_Count recvcount, MPI_Datatype recvtype, int source, int recvtag,
    MPI_Comm comm, MPI_Request *request);
int MPI_Sendrecv_replace(void *buf, int count, MPI_Datatype datatype, int dest, int sendtag,
    int source, int recvtag, MPI_Comm comm, MPI_Status *status);
int MPI_Sendrecv_replace_c(void *buf, MPI_Count count, MPI_Datatype datatype, int dest, int sendtag,
    int source, int recvtag, MPI_Comm comm, MPI_Status *status);
int MPI_Isendrecv_replace(void *buf, int count, MPI_Datatype datatype, int dest, int sendtag,
    int source, int recvtag, MPI_Comm comm, MPI_Request *request);
int MPI_Isendrecv_replace_c(void *buf, MPI_Count count, MPI_Datatype datatype, int dest,
    int sendtag, int source, int recvtag, MPI_Comm comm, MPI_Request *request);
int MPI_Probe(int source, int tag, MPI_Comm comm, MPI_Status *status);
int MPI_Iprobe(int source, int tag, MPI_Comm comm, int *flag, MPI_Status *status);
int MPI_Mprobe(int source, int tag, MPI_Comm comm, MPI_Message *message, MPI_Status *status);
int MPI_Improbe(int source, int tag, MPI_Comm comm, int *flag, MPI_Message *message,
    MPI_Status *status);
int MPI_Mrecv(void *buf, int count, MPI_Datatype datatype, MPI_Message *message,
    MPI_Status *status);
int MPI_Mrecv_c(void *buf, MPI_Count count, MPI_Datatype datatype, MPI_Message *message,
    MPI_Status *status);
int MPI_Imrecv(void *buf, int count, MPI_Datatype datatype, MPI_Message *message,
    MPI_Request *request);
int MPI_Imrecv_c(void *buf, MPI_Count count, MPI_Datatype datatype, MPI_Message *message,
    MPI_Request *request);
int MPI_Buffer_attach(void *buffer, int size);
int MPI_Buffer_attach_c(void *buffer, MPI_Count size);
int MPI_Buffer_detach(void *buffer_addr, int *size);
int MPI_Buffer_detach_c(void *buffer_addr, MPI_Count *size);

/* Partitioned communication */
int MPI_Psend_init(const void *buf, int partitions, MPI_Count count, MPI_Datatype datatype,
    int dest, int tag, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Precv_init(void *buf, int partitions, MPI_Count count, MPI_Datatype datatype, int source,
    int tag, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Pready(int partition, MPI_Request request);
int MPI_Pready_range(int partition_low, int partition_high, MPI_Request request);
int MPI_Pready_list(int length, int array_of_partitions[], MPI_Request request);
int MPI_Parrived(MPI_Request request, int partition, int *flag);

/* Requests */
int MPI_Wait(MPI_Request *request, MPI_Status *status);
int MPI_Test(MPI_Request *request, int *flag, MPI_Status *status);
int MPI_Waitany(int count, MPI_Request array_of_requests[], int *index, MPI_Status *status);
int MPI_Testany(int count, MPI_Request array_of_requests[], int *index, int *flag,
    MPI_Status *status);
int MPI_Waitall(int count, MPI_Request array_of_requests[], MPI_Status *array_of_statuses);
int MPI_Testall(int count, MPI_Request array_of_requests[], int *flag,
    MPI_Status *array_of_statuses);
int MPI_Waitsome(int incount, MPI_Request array_of_requests[], int *outcount,
    int array_of_indices[], MPI_Status *array_of_statuses);
int MPI_Testsome(int incount, MPI_Request array_of_requests[], int *outcount,
    int array_of_indices[], MPI_Status *array_of_statuses);
int MPI_Request_get_status(MPI_Request request, int *flag, MPI_Status *status);
int MPI_Start(MPI_Request *request);
int MPI_Startall(int count, MPI_Request array_of_requests[]);
int MPI_Cancel(MPI_Request *request);
int MPI_Request_free(MPI_Request *request);
int MPI_Grequest_start(MPI_Grequest_query_function *query_fn, MPI_Grequest_free_function *free_fn,
    MPI_Grequest_cancel_function *cancel_fn, void *extra_state, MPI_Request *request);
int MPI_Grequest_complete(MPI_Request request);

/* Statuses */
int MPI_Get_count(const MPI_Status *status, MPI_Datatype datatype, int *count);
int MPI_Get_count_c(const MPI_Status *status, MPI_Datatype datatype, MPI_Count *count);
int MPI_Get_elements(const MPI_Status *status, MPI_Datatype datatype, int *count);
int MPI_Get_elements_c(const MPI_Status *status, MPI_Datatype datatype, MPI_Count *count);
int MPI_Get_elements_x(const MPI_Status *status, MPI_Datatype datatype, MPI_Count *count);
int MPI_Test_cancelled(const MPI_Status *status, int *flag);
int MPI_Status_set_elements(MPI_Status *status, MPI_Datatype datatype, int count);
int MPI_Status_set_elements_x(MPI_Status *status, MPI_Datatype datatype, MPI_Count count);
int MPI_Status_set_cancelled(MPI_Status *status, int flag);
int MPI_Status_c2f(const MPI_Status *c_status, MPI_Fint *f_status);
int MPI_Status_f2c(const MPI_Fint *f_status, MPI_Status *c_status);
int MPI_Status_c2f08(const MPI_Status *c_status, MPI_F08_status *f08_status);
int MPI_Status_f082c(const MPI_F08_status *f08_status, MPI_Status *c_status);
int MPI_Status_f2f08(const MPI_Fint *f_status, MPI_F08_status *f08_status);
int MPI_Status_f082f(const MPI_F08_status *f08_status, MPI_Fint *f_status);

/* Datatypes */
int MPI_Type_contiguous(int count, MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_contiguous_c(MPI_Count count, MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_vector(int count, int blocklength, int stride, MPI_Datatype oldtype,
    MPI_Datatype *newtype);
int MPI_Type_vector_c(MPI_Count count, MPI_Count blocklength, MPI_Count stride,
    MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_create_hvector(int count, int blocklength, MPI_Aint stride, MPI_Datatype oldtype,
    MPI_Datatype *newtype);
int MPI_Type_create_hvector_c(MPI_Count count, MPI_Count blocklength, MPI_Count stride,
    MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_indexed(int count, const int array_of_blocklengths[],
    const int array_of_displacements[], MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_indexed_c(MPI_Count count, const MPI_Count array_of_blocklengths[],
    const MPI_Count array_of_displacements[], MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_create_hindexed(int count, const int array_of_blocklengths[],
    const MPI_Aint array_of_displacements[], MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_create_hindexed_c(MPI_Count count, const MPI_Count array_of_blocklengths[],
    const MPI_Count array_of_displacements[], MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_create_indexed_block(int count, int blocklength, const int array_of_displacements[],
    MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_create_indexed_block_c(MPI_Count count, MPI_Count blocklength,
    const MPI_Count array_of_displacements[], MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_create_hindexed_block(int count, int blocklength,
    const MPI_Aint array_of_displacements[], MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_create_hindexed_block_c(MPI_Count count, MPI_Count blocklength,
    const MPI_Count array_of_displacements[], MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_create_struct(int count, const int array_of_blocklengths[],
    const MPI_Aint array_of_displacements[], const MPI_Datatype array_of_types[],
    MPI_Datatype *newtype);
int MPI_Type_create_struct_c(MPI_Count count, const MPI_Count array_of_blocklengths[],
    const MPI_Count array_of_displacements[], const MPI_Datatype array_of_types[],
    MPI_Datatype *newtype);
int MPI_Type_create_subarray(int ndims, const int array_of_sizes[], const int array_of_subsizes[],
    const int array_of_starts[], int order, MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_create_subarray_c(int ndims, const MPI_Count array_of_sizes[],
    const MPI_Count array_of_subsizes[], const MPI_Count array_of_starts[], int order,
    MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_create_darray(int size, int rank, int ndims, const int array_of_gsizes[],
    const int array_of_distribs[], const int array_of_dargs[], const int array_of_psizes[],
    int order, MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_create_darray_c(int size, int rank, int ndims, const MPI_Count array_of_gsizes[],
    const int array_of_distribs[], const int array_of_dargs[], const int array_of_psizes[],
    int order, MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_create_resized(MPI_Datatype oldtype, MPI_Aint lb, MPI_Aint extent,
    MPI_Datatype *newtype);
int MPI_Type_create_resized_c(MPI_Datatype oldtype, MPI_Count lb, MPI_Count extent,
    MPI_Datatype *newtype);
int MPI_Type_create_f90_integer(int r, MPI_Datatype *newtype);
int MPI_Type_create_f90_real(int p, int r, MPI_Datatype *newtype);
int MPI_Type_create_f90_complex(int p, int r, MPI_Datatype *newtype);
int MPI_Type_match_size(int typeclass, int size, MPI_Datatype *datatype);
int MPI_Type_dup(MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_commit(MPI_Datatype *datatype);
int MPI_Type_free(MPI_Datatype *datatype);
int MPI_Type_size(MPI_Datatype datatype, int *size);
int MPI_Type_size_c(MPI_Datatype datatype, MPI_Count *size);
int MPI_Type_size_x(MPI_Datatype datatype, MPI_Count *size);
int MPI_Type_get_extent(MPI_Datatype datatype, MPI_Aint *lb, MPI_Aint *extent);
int MPI_Type_get_extent_c(MPI_Datatype datatype, MPI_Count *lb, MPI_Count *extent);
int MPI_Type_get_extent_x(MPI_Datatype datatype, MPI_Count *lb, MPI_Count *extent);
int MPI_Type_get_true_extent(MPI_Datatype datatype, MPI_Aint *true_lb, MPI_Aint *true_extent);
int MPI_Type_get_true_extent_c(MPI_Datatype datatype, MPI_Count *true_lb, MPI_Count *true_extent);
int MPI_Type_get_true_extent_x(MPI_Datatype datatype, MPI_Count *true_lb, MPI_Count *true_extent);
int MPI_Type_get_envelope(MPI_Datatype datatype, int *num_integers, int *num_addresses,
    int *num_datatypes, int *combiner);
int MPI_Type_get_envelope_c(MPI_Datatype datatype, MPI_Count *num_integers,
    MPI_Count *num_addresses, MPI_Count *num_large_counts, MPI_Count *num_datatypes,
    int *combiner);
int MPI_Type_get_contents(MPI_Datatype datatype, int max_integers, int max_addresses,
    int max_datatypes, int array_of_integers[], MPI_Aint array_of_addresses[],
    MPI_Datatype array_of_datatypes[]);
int MPI_Type_get_contents_c(MPI_Datatype datatype, MPI_Count max_integers, MPI_Count max_addresses,
    MPI_Count max_large_counts, MPI_Count max_datatypes, int array_of_integers[],
    MPI_Aint array_of_addresses[], MPI_Count array_of_large_counts[],
    MPI_Datatype array_of_datatypes[]);
int MPI_Get_address(const void *location, MPI_Aint *address);
MPI_Aint MPI_Aint_add(MPI_Aint base, MPI_Aint disp);
MPI_Aint MPI_Aint_diff(MPI_Aint addr1, MPI_Aint addr2);
int MPI_Pack(const void *inbuf, int incount, MPI_Datatype datatype, void *outbuf, int outsize,
    int *position, MPI_Comm comm);
int MPI_Pack_c(const void *inbuf, MPI_Count incount, MPI_Datatype datatype, void *outbuf,
    MPI_Count outsize, MPI_Count *position, MPI_Comm comm);
int MPI_Unpack(const void *inbuf, int insize, int *position, void *outbuf, int outcount,
    MPI_Datatype datatype, MPI_Comm comm);
int MPI_Unpack_c(const void *inbuf, MPI_Count insize, MPI_Count *position, void *outbuf,
    MPI_Count outcount, MPI_Datatype datatype, MPI_Comm comm);
int MPI_Pack_size(int incount, MPI_Datatype datatype, MPI_Comm comm, int *size);
int MPI_Pack_size_c(MPI_Count incount, MPI_Datatype datatype, MPI_Comm comm, MPI_Count *size);
int MPI_Pack_external(const char *datarep, const void *inbuf, int incount, MPI_Datatype datatype,
    void *outbuf, MPI_Aint outsize, MPI_Aint *position);
int MPI_Pack_external_c(const char *datarep, const void *inbuf, MPI_Count incount,
    MPI_Datatype datatype, void *outbuf, MPI_Count outsize, MPI_Count *position);
int MPI_Unpack_external(const char *datarep, const void *inbuf, MPI_Aint insize, MPI_Aint *position,
    void *outbuf, int outcount, MPI_Datatype datatype);
int MPI_Unpack_external_c(const char *datarep, const void *inbuf, MPI_Count insize,
    MPI_Count *position, void *outbuf, MPI_Count outcount, MPI_Datatype datatype);
int MPI_Pack_external_size(const char *datarep, int incount, MPI_Datatype datatype,
    MPI_Aint *size);
int MPI_Pack_external_size_c(const char *datarep, MPI_Count incount, MPI_Datatype datatype,
    MPI_Count *size);
int MPI_Address(void *location, MPI_Aint *address);
int MPI_Type_hvector(int count, int blocklength, MPI_Aint stride, MPI_Datatype oldtype,
    MPI_Datatype *newtype);
int MPI_Type_hindexed(int count, int array_of_blocklengths[], MPI_Aint array_of_displacements[],
    MPI_Datatype oldtype, MPI_Datatype *newtype);
int MPI_Type_struct(int count, int array_of_blocklengths[], MPI_Aint array_of_displacements[],
    MPI_Datatype array_of_types[], MPI_Datatype *newtype);
int MPI_Type_extent(MPI_Datatype datatype, MPI_Aint *extent);
int MPI_Type_lb(MPI_Datatype datatype, MPI_Aint *displacement);
int MPI_Type_ub(MPI_Datatype datatype, MPI_Aint *displacement);

/* Reduction operations */
int MPI_Op_create(MPI_User_function *user_fn, int commute, MPI_Op *op);
int MPI_Op_create_c(MPI_User_function_c *user_fn, int commute, MPI_Op *op);
int MPI_Op_free(MPI_Op *op);
int MPI_Op_commutative(MPI_Op op, int *commute);
int MPI_Reduce_local(const void *inbuf, void *inoutbuf, int count, MPI_Datatype datatype,
    MPI_Op op);
int MPI_Reduce_local_c(const void *inbuf, void *inoutbuf, MPI_Count count, MPI_Datatype datatype,
    MPI_Op op);

/* Collective communication */
int MPI_Barrier(MPI_Comm comm);
int MPI_Ibarrier(MPI_Comm comm, MPI_Request *request);
int MPI_Barrier_init(MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Bcast(void *buffer, int count, MPI_Datatype datatype, int root, MPI_Comm comm);
int MPI_Bcast_c(void *buffer, MPI_Count count, MPI_Datatype datatype, int root, MPI_Comm comm);
int MPI_Ibcast(void *buffer, int count, MPI_Datatype datatype, int root, MPI_Comm comm,
    MPI_Request *request);
int MPI_Ibcast_c(void *buffer, MPI_Count count, MPI_Datatype datatype, int root, MPI_Comm comm,
    MPI_Request *request);
int MPI_Bcast_init(void *buffer, int count, MPI_Datatype datatype, int root, MPI_Comm comm,
    MPI_Info info, MPI_Request *request);
int MPI_Bcast_init_c(void *buffer, MPI_Count count, MPI_Datatype datatype, int root, MPI_Comm comm,
    MPI_Info info, MPI_Request *request);
int MPI_Gather(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    int recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm);
int MPI_Gather_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype, void *recvbuf,
    MPI_Count recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm);
int MPI_Igather(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    int recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm, MPI_Request *request);
int MPI_Igather_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype, void *recvbuf,
    MPI_Count recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm, MPI_Request *request);
int MPI_Gather_init(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    int recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm, MPI_Info info,
    MPI_Request *request);
int MPI_Gather_init_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, MPI_Count recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm,
    MPI_Info info, MPI_Request *request);
int MPI_Gatherv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    const int recvcounts[], const int displs[], MPI_Datatype recvtype, int root, MPI_Comm comm);
int MPI_Gatherv_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype, void *recvbuf,
    const MPI_Count recvcounts[], const MPI_Aint displs[], MPI_Datatype recvtype, int root,
    MPI_Comm comm);
int MPI_Igatherv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    const int recvcounts[], const int displs[], MPI_Datatype recvtype, int root, MPI_Comm comm,
    MPI_Request *request);
int MPI_Igatherv_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype, void *recvbuf,
    const MPI_Count recvcounts[], const MPI_Aint displs[], MPI_Datatype recvtype, int root,
    MPI_Comm comm, MPI_Request *request);
int MPI_Gatherv_init(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    const int recvcounts[], const int displs[], MPI_Datatype recvtype, int root, MPI_Comm comm,
    MPI_Info info, MPI_Request *request);
int MPI_Gatherv_init_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, const MPI_Count recvcounts[], const MPI_Aint displs[], MPI_Datatype recvtype,
    int root, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Scatter(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    int recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm);
int MPI_Scatter_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype, void *recvbuf,
    MPI_Count recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm);
int MPI_Iscatter(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    int recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm, MPI_Request *request);
int MPI_Iscatter_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype, void *recvbuf,
    MPI_Count recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm, MPI_Request *request);
int MPI_Scatter_init(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    int recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm, MPI_Info info,
    MPI_Request *request);
int MPI_Scatter_init_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, MPI_Count recvcount, MPI_Datatype recvtype, int root, MPI_Comm comm,
    MPI_Info info, MPI_Request *request);
int MPI_Scatterv(const void *sendbuf, const int sendcounts[], const int displs[],
    MPI_Datatype sendtype, void *recvbuf, int recvcount, MPI_Datatype recvtype, int root,
    MPI_Comm comm);
int MPI_Scatterv_c(const void *sendbuf, const MPI_Count sendcounts[], const MPI_Aint displs[],
    MPI_Datatype sendtype, void *recvbuf, MPI_Count recvcount, MPI_Datatype recvtype, int root,
    MPI_Comm comm);
int MPI_Iscatterv(const void *sendbuf, const int sendcounts[], const int displs[],
    MPI_Datatype sendtype, void *recvbuf, int recvcount, MPI_Datatype recvtype, int root,
    MPI_Comm comm, MPI_Request *request);
int MPI_Iscatterv_c(const void *sendbuf, const MPI_Count sendcounts[], const MPI_Aint displs[],
    MPI_Datatype sendtype, void *recvbuf, MPI_Count recvcount, MPI_Datatype recvtype, int root,
    MPI_Comm comm, MPI_Request *request);
int MPI_Scatterv_init(const void *sendbuf, const int sendcounts[], const int displs[],
    MPI_Datatype sendtype, void *recvbuf, int recvcount, MPI_Datatype recvtype, int root,
    MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Scatterv_init_c(const void *sendbuf, const MPI_Count sendcounts[], const MPI_Aint displs[],
    MPI_Datatype sendtype, void *recvbuf, MPI_Count recvcount, MPI_Datatype recvtype, int root,
    MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Allgather(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    int recvcount, MPI_Datatype recvtype, MPI_Comm comm);
int MPI_Allgather_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype, void *recvbuf,
    MPI_Count recvcount, MPI_Datatype recvtype, MPI_Comm comm);
int MPI_Iallgather(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    int recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request);
int MPI_Iallgather_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype, void *recvbuf,
    MPI_Count recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request);
int MPI_Allgather_init(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    int recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Allgather_init_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, MPI_Count recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Info info,
    MPI_Request *request);
int MPI_Allgatherv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    const int recvcounts[], const int displs[], MPI_Datatype recvtype, MPI_Comm comm);
int MPI_Allgatherv_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype, void *recvbuf,
    const MPI_Count recvcounts[], const MPI_Aint displs[], MPI_Datatype recvtype, MPI_Comm comm);
int MPI_Iallgatherv(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    const int recvcounts[], const int displs[], MPI_Datatype recvtype, MPI_Comm comm,
    MPI_Request *request);
int MPI_Iallgatherv_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, const MPI_Count recvcounts[], const MPI_Aint displs[], MPI_Datatype recvtype,
    MPI_Comm comm, MPI_Request *request);
int MPI_Allgatherv_init(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    const int recvcounts[], const int displs[], MPI_Datatype recvtype, MPI_Comm comm, MPI_Info info,
    MPI_Request *request);
int MPI_Allgatherv_init_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, const MPI_Count recvcounts[], const MPI_Aint displs[], MPI_Datatype recvtype,
    MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Alltoall(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    int recvcount, MPI_Datatype recvtype, MPI_Comm comm);
int MPI_Alltoall_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype, void *recvbuf,
    MPI_Count recvcount, MPI_Datatype recvtype, MPI_Comm comm);
int MPI_Ialltoall(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    int recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request);
int MPI_Ialltoall_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype, void *recvbuf,
    MPI_Count recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request);
int MPI_Alltoall_init(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    int recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Alltoall_init_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, MPI_Count recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Info info,
    MPI_Request *request);
int MPI_Alltoallv(const void *sendbuf, const int sendcounts[], const int sdispls[],
    MPI_Datatype sendtype, void *recvbuf, const int recvcounts[], const int rdispls[],
    MPI_Datatype recvtype, MPI_Comm comm);
int MPI_Alltoallv_c(const void *sendbuf, const MPI_Count sendcounts[], const MPI_Aint sdispls[],
    MPI_Datatype sendtype, void *recvbuf, const MPI_Count recvcounts[], const MPI_Aint rdispls[],
    MPI_Datatype recvtype, MPI_Comm comm);
int MPI_Ialltoallv(const void *sendbuf, const int sendcounts[], const int sdispls[],
    MPI_Datatype sendtype, void *recvbuf, const int recvcounts[], const int rdispls[],
    MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request);
int MPI_Ialltoallv_c(const void *sendbuf, const MPI_Count sendcounts[], const MPI_Aint sdispls[],
    MPI_Datatype sendtype, void *recvbuf, const MPI_Count recvcounts[], const MPI_Aint rdispls[],
    MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request);
int MPI_Alltoallv_init(const void *sendbuf, const int sendcounts[], const int sdispls[],
    MPI_Datatype sendtype, void *recvbuf, const int recvcounts[], const int rdispls[],
    MPI_Datatype recvtype, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Alltoallv_init_c(const void *sendbuf, const MPI_Count sendcounts[],
    const MPI_Aint sdispls[], MPI_Datatype sendtype, void *recvbuf, const MPI_Count recvcounts[],
    const MPI_Aint rdispls[], MPI_Datatype recvtype, MPI_Comm comm, MPI_Info info,
    MPI_Request *request);
int MPI_Alltoallw(const void *sendbuf, const int sendcounts[], const int sdispls[],
    const MPI_Datatype sendtypes[], void *recvbuf, const int recvcounts[], const int rdispls[],
    const MPI_Datatype recvtypes[], MPI_Comm comm);
int MPI_Alltoallw_c(const void *sendbuf, const MPI_Count sendcounts[], const MPI_Aint sdispls[],
    const MPI_Datatype sendtypes[], void *recvbuf, const MPI_Count recvcounts[],
    const MPI_Aint rdispls[], const MPI_Datatype recvtypes[], MPI_Comm comm);
int MPI_Ialltoallw(const void *sendbuf, const int sendcounts[], const int sdispls[],
    const MPI_Datatype sendtypes[], void *recvbuf, const int recvcounts[], const int rdispls[],
    const MPI_Datatype recvtypes[], MPI_Comm comm, MPI_Request *request);
int MPI_Ialltoallw_c(const void *sendbuf, const MPI_Count sendcounts[], const MPI_Aint sdispls[],
    const MPI_Datatype sendtypes[], void *recvbuf, const MPI_Count recvcounts[],
    const MPI_Aint rdispls[], const MPI_Datatype recvtypes[], MPI_Comm comm, MPI_Request *request);
int MPI_Alltoallw_init(const void *sendbuf, const int sendcounts[], const int sdispls[],
    const MPI_Datatype sendtypes[], void *recvbuf, const int recvcounts[], const int rdispls[],
    const MPI_Datatype recvtypes[], MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Alltoallw_init_c(const void *sendbuf, const MPI_Count sendcounts[],
    const MPI_Aint sdispls[], const MPI_Datatype sendtypes[], void *recvbuf,
    const MPI_Count recvcounts[], const MPI_Aint rdispls[], const MPI_Datatype recvtypes[],
    MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Reduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
    int root, MPI_Comm comm);
int MPI_Reduce_c(const void *sendbuf, void *recvbuf, MPI_Count count, MPI_Datatype datatype,
    MPI_Op op, int root, MPI_Comm comm);
int MPI_Ireduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
    int root, MPI_Comm comm, MPI_Request *request);
int MPI_Ireduce_c(const void *sendbuf, void *recvbuf, MPI_Count count, MPI_Datatype datatype,
    MPI_Op op, int root, MPI_Comm comm, MPI_Request *request);
int MPI_Reduce_init(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
    int root, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Reduce_init_c(const void *sendbuf, void *recvbuf, MPI_Count count, MPI_Datatype datatype,
    MPI_Op op, int root, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Allreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
    MPI_Comm comm);
int MPI_Allreduce_c(const void *sendbuf, void *recvbuf, MPI_Count count, MPI_Datatype datatype,
    MPI_Op op, MPI_Comm comm);
int MPI_Iallreduce(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
    MPI_Comm comm, MPI_Request *request);
int MPI_Iallreduce_c(const void *sendbuf, void *recvbuf, MPI_Count count, MPI_Datatype datatype,
    MPI_Op op, MPI_Comm comm, MPI_Request *request);
int MPI_Allreduce_init(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype,
    MPI_Op op, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Allreduce_init_c(const void *sendbuf, void *recvbuf, MPI_Count count, MPI_Datatype datatype,
    MPI_Op op, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Scan(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
    MPI_Comm comm);
int MPI_Scan_c(const void *sendbuf, void *recvbuf, MPI_Count count, MPI_Datatype datatype,
    MPI_Op op, MPI_Comm comm);
int MPI_Iscan(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
    MPI_Comm comm, MPI_Request *request);
int MPI_Iscan_c(const void *sendbuf, void *recvbuf, MPI_Count count, MPI_Datatype datatype,
    MPI_Op op, MPI_Comm comm, MPI_Request *request);
int MPI_Scan_init(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
    MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Scan_init_c(const void *sendbuf, void *recvbuf, MPI_Count count, MPI_Datatype datatype,
    MPI_Op op, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Exscan(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
    MPI_Comm comm);
int MPI_Exscan_c(const void *sendbuf, void *recvbuf, MPI_Count count, MPI_Datatype datatype,
    MPI_Op op, MPI_Comm comm);
int MPI_Iexscan(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
    MPI_Comm comm, MPI_Request *request);
int MPI_Iexscan_c(const void *sendbuf, void *recvbuf, MPI_Count count, MPI_Datatype datatype,
    MPI_Op op, MPI_Comm comm, MPI_Request *request);
int MPI_Exscan_init(const void *sendbuf, void *recvbuf, int count, MPI_Datatype datatype, MPI_Op op,
    MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Exscan_init_c(const void *sendbuf, void *recvbuf, MPI_Count count, MPI_Datatype datatype,
    MPI_Op op, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Reduce_scatter_block(const void *sendbuf, void *recvbuf, int recvcount,
    MPI_Datatype datatype, MPI_Op op, MPI_Comm comm);
int MPI_Reduce_scatter_block_c(const void *sendbuf, void *recvbuf, MPI_Count recvcount,
    MPI_Datatype datatype, MPI_Op op, MPI_Comm comm);
int MPI_Ireduce_scatter_block(const void *sendbuf, void *recvbuf, int recvcount,
    MPI_Datatype datatype, MPI_Op op, MPI_Comm comm, MPI_Request *request);
int MPI_Ireduce_scatter_block_c(const void *sendbuf, void *recvbuf, MPI_Count recvcount,
    MPI_Datatype datatype, MPI_Op op, MPI_Comm comm, MPI_Request *request);
int MPI_Reduce_scatter_block_init(const void *sendbuf, void *recvbuf, int recvcount,
    MPI_Datatype datatype, MPI_Op op, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Reduce_scatter_block_init_c(const void *sendbuf, void *recvbuf, MPI_Count recvcount,
    MPI_Datatype datatype, MPI_Op op, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Reduce_scatter(const void *sendbuf, void *recvbuf, const int recvcounts[],
    MPI_Datatype datatype, MPI_Op op, MPI_Comm comm);
int MPI_Reduce_scatter_c(const void *sendbuf, void *recvbuf, const MPI_Count recvcounts[],
    MPI_Datatype datatype, MPI_Op op, MPI_Comm comm);
int MPI_Ireduce_scatter(const void *sendbuf, void *recvbuf, const int recvcounts[],
    MPI_Datatype datatype, MPI_Op op, MPI_Comm comm, MPI_Request *request);
int MPI_Ireduce_scatter_c(const void *sendbuf, void *recvbuf, const MPI_Count recvcounts[],
    MPI_Datatype datatype, MPI_Op op, MPI_Comm comm, MPI_Request *request);
int MPI_Reduce_scatter_init(const void *sendbuf, void *recvbuf, const int recvcounts[],
    MPI_Datatype datatype, MPI_Op op, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Reduce_scatter_init_c(const void *sendbuf, void *recvbuf, const MPI_Count recvcounts[],
    MPI_Datatype datatype, MPI_Op op, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Neighbor_allgather(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    int recvcount, MPI_Datatype recvtype, MPI_Comm comm);
int MPI_Neighbor_allgather_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, MPI_Count recvcount, MPI_Datatype recvtype, MPI_Comm comm);
int MPI_Ineighbor_allgather(const void *sendbuf, int sendcount, MPI_Datatype sendtype,
    void *recvbuf, int recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request);
int MPI_Ineighbor_allgather_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, MPI_Count recvcount, MPI_Datatype recvtype, MPI_Comm comm,
    MPI_Request *request);
int MPI_Neighbor_allgather_init(const void *sendbuf, int sendcount, MPI_Datatype sendtype,
    void *recvbuf, int recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Info info,
    MPI_Request *request);
int MPI_Neighbor_allgather_init_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, MPI_Count recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Info info,
    MPI_Request *request);
int MPI_Neighbor_allgatherv(const void *sendbuf, int sendcount, MPI_Datatype sendtype,
    void *recvbuf, const int recvcounts[], const int displs[], MPI_Datatype recvtype,
    MPI_Comm comm);
int MPI_Neighbor_allgatherv_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, const MPI_Count recvcounts[], const MPI_Aint displs[], MPI_Datatype recvtype,
    MPI_Comm comm);
int MPI_Ineighbor_allgatherv(const void *sendbuf, int sendcount, MPI_Datatype sendtype,
    void *recvbuf, const int recvcounts[], const int displs[], MPI_Datatype recvtype, MPI_Comm comm,
    MPI_Request *request);
int MPI_Ineighbor_allgatherv_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, const MPI_Count recvcounts[], const MPI_Aint displs[], MPI_Datatype recvtype,
    MPI_Comm comm, MPI_Request *request);
int MPI_Neighbor_allgatherv_init(const void *sendbuf, int sendcount, MPI_Datatype sendtype,
    void *recvbuf, const int recvcounts[], const int displs[], MPI_Datatype recvtype, MPI_Comm comm,
    MPI_Info info, MPI_Request *request);
int MPI_Neighbor_allgatherv_init_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, const MPI_Count recvcounts[], const MPI_Aint displs[], MPI_Datatype recvtype,
    MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Neighbor_alltoall(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    int recvcount, MPI_Datatype recvtype, MPI_Comm comm);
int MPI_Neighbor_alltoall_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, MPI_Count recvcount, MPI_Datatype recvtype, MPI_Comm comm);
int MPI_Ineighbor_alltoall(const void *sendbuf, int sendcount, MPI_Datatype sendtype, void *recvbuf,
    int recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request);
int MPI_Ineighbor_alltoall_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, MPI_Count recvcount, MPI_Datatype recvtype, MPI_Comm comm,
    MPI_Request *request);
int MPI_Neighbor_alltoall_init(const void *sendbuf, int sendcount, MPI_Datatype sendtype,
    void *recvbuf, int recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Info info,
    MPI_Request *request);
int MPI_Neighbor_alltoall_init_c(const void *sendbuf, MPI_Count sendcount, MPI_Datatype sendtype,
    void *recvbuf, MPI_Count recvcount, MPI_Datatype recvtype, MPI_Comm comm, MPI_Info info,
    MPI_Request *request);
int MPI_Neighbor_alltoallv(const void *sendbuf, const int sendcounts[], const int sdispls[],
    MPI_Datatype sendtype, void *recvbuf, const int recvcounts[], const int rdispls[],
    MPI_Datatype recvtype, MPI_Comm comm);
int MPI_Neighbor_alltoallv_c(const void *sendbuf, const MPI_Count sendcounts[],
    const MPI_Aint sdispls[], MPI_Datatype sendtype, void *recvbuf, const MPI_Count recvcounts[],
    const MPI_Aint rdispls[], MPI_Datatype recvtype, MPI_Comm comm);
int MPI_Ineighbor_alltoallv(const void *sendbuf, const int sendcounts[], const int sdispls[],
    MPI_Datatype sendtype, void *recvbuf, const int recvcounts[], const int rdispls[],
    MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request);
int MPI_Ineighbor_alltoallv_c(const void *sendbuf, const MPI_Count sendcounts[],
    const MPI_Aint sdispls[], MPI_Datatype sendtype, void *recvbuf, const MPI_Count recvcounts[],
    const MPI_Aint rdispls[], MPI_Datatype recvtype, MPI_Comm comm, MPI_Request *request);
int MPI_Neighbor_alltoallv_init(const void *sendbuf, const int sendcounts[], const int sdispls[],
    MPI_Datatype sendtype, void *recvbuf, const int recvcounts[], const int rdispls[],
    MPI_Datatype recvtype, MPI_Comm comm, MPI_Info info, MPI_Request *request);
int MPI_Neighbor_alltoallv_init_c(const void *sendbuf, const MPI_Count sendcounts[],
    const MPI_Aint sdispls[], MPI_Datatype sendtype, void *recvbuf, const MPI_Count recvcounts[],
    const MPI_Aint rdispls[], MPI_Datatype recvtype, MPI_Comm comm, MPI_Info info,
    MPI_Request *request);
int MPI_Neighbor_alltoallw(const void *sendbuf, const int sendcounts[], const MPI_Aint sdispls[],
    const MPI_Datatype sendtypes[], void *recvbuf, const int recvcounts[], const MPI_Aint rdispls[],
    const MPI_Datatype recvtypes[], MPI_Comm comm);
int MPI_Neighbor_alltoallw_c(const void *sendbuf, const MPI_Count sendcounts[],
    const MPI_Aint sdispls[], const MPI_Datatype sendtypes[], void *recvbuf,
    const MPI_Count recvcounts[], const MPI_Aint rdispls[], const MPI_Datatype recvtypes[],
    MPI_Comm comm);
int MPI_Ineighbor_alltoallw(const void *sendbuf, const int sendcounts[], const MPI_Aint sdispls[],
    const MPI_Datatype sendtypes[], void *recvbuf, const int recvcounts[], const MPI_Aint rdispls[],
    const MPI_Datatype recvtypes[], MPI_Comm comm, MPI_Request *request);
int MPI_Ineighbor_alltoallw_c(const void *sendbuf, const MPI_Count sendcounts[],
    const MPI_Aint sdispls[], const MPI_Datatype sendtypes[], void *recvbuf,
    const MPI_Count recvcounts[], const MPI_Aint rdispls[], const MPI_Datatype recvtypes[],
    MPI_Comm comm, MPI_Request *request);
int MPI_Neighbor_alltoallw_init(const void *sendbuf, const int sendcounts[],
    const MPI_Aint sdispls[], const MPI_Datatype sendtypes[], void *recvbuf, const int recvcounts[],
    const MPI_Aint rdispls[], const MPI_Datatype recvtypes[], MPI_Comm comm, MPI_Info info,
    MPI_Request *request);
int MPI_Neighbor_alltoallw_init_c(const void *sendbuf, const MPI_Count sendcounts[],
    const MPI_Aint sdispls[], const MPI_Datatype sendtypes[], void *recvbuf,
    const MPI_Count recvcounts[], const MPI_Aint rdispls[], const MPI_Datatype recvtypes[],
    MPI_Comm comm, MPI_Info info, MPI_Request *request);

/* Groups */
int MPI_Group_size(MPI_Group group, int *size);
int MPI_Group_rank(MPI_Group group, int *rank);
int MPI_Group_translate_ranks(MPI_Group group1, int n, const int ranks1[], MPI_Group group2,
    int ranks2[]);
int MPI_Group_compare(MPI_Group group1, MPI_Group group2, int *result);
int MPI_Group_union(MPI_Group group1, MPI_Group group2, MPI_Group *newgroup);
int MPI_Group_intersection(MPI_Group group1, MPI_Group group2, MPI_Group *newgroup);
int MPI_Group_difference(MPI_Group group1, MPI_Group group2, MPI_Group *newgroup);
int MPI_Group_incl(MPI_Group group, int n, const int ranks[], MPI_Group *newgroup);
int MPI_Group_excl(MPI_Group group, int n, const int ranks[], MPI_Group *newgroup);
int MPI_Group_range_incl(MPI_Group group, int n, int ranges[][3], MPI_Group *newgroup);
int MPI_Group_range_excl(MPI_Group group, int n, int ranges[][3], MPI_Group *newgroup);
int MPI_Group_free(MPI_Group *group);

/* Communicators */
int MPI_Comm_size(MPI_Comm comm, int *size);
int MPI_Comm_rank(MPI_Comm comm, int *rank);
int MPI_Comm_group(MPI_Comm comm, MPI_Group *group);
int MPI_Comm_compare(MPI_Comm comm1, MPI_Comm comm2, int *result);
int MPI_Comm_dup(MPI_Comm comm, MPI_Comm *newcomm);
int MPI_Comm_dup_with_info(MPI_Comm comm, MPI_Info info, MPI_Comm *newcomm);
int MPI_Comm_idup(MPI_Comm comm, MPI_Comm *newcomm, MPI_Request *request);
int MPI_Comm_idup_with_info(MPI_Comm comm, MPI_Info info, MPI_Comm *newcomm, MPI_Request *request);
int MPI_Comm_create(MPI_Comm comm, MPI_Group group, MPI_Comm *newcomm);
int MPI_Comm_create_group(MPI_Comm comm, MPI_Group group, int tag, MPI_Comm *newcomm);
int MPI_Comm_create_from_group(MPI_Group group, const char *stringtag, MPI_Info info,
    MPI_Errhandler errhandler, MPI_Comm *newcomm);
int MPI_Comm_split(MPI_Comm comm, int color, int key, MPI_Comm *newcomm);
int MPI_Comm_split_type(MPI_Comm comm, int split_type, int key, MPI_Info info, MPI_Comm *newcomm);
int MPI_Comm_free(MPI_Comm *comm);
int MPI_Comm_test_inter(MPI_Comm comm, int *flag);
int MPI_Comm_remote_size(MPI_Comm comm, int *size);
int MPI_Comm_remote_group(MPI_Comm comm, MPI_Group *group);
int MPI_Intercomm_create(MPI_Comm local_comm, int local_leader, MPI_Comm peer_comm,
    int remote_leader, int tag, MPI_Comm *newintercomm);
int MPI_Intercomm_create_from_groups(MPI_Group local_group, int local_leader,
    MPI_Group remote_group, int remote_leader, const char *stringtag, MPI_Info info,
    MPI_Errhandler errhandler, MPI_Comm *newintercomm);
int MPI_Intercomm_merge(MPI_Comm intercomm, int high, MPI_Comm *newintracomm);
int MPI_Comm_set_info(MPI_Comm comm, MPI_Info info);
int MPI_Comm_get_info(MPI_Comm comm, MPI_Info *info_used);

/* Attributes and names */
int MPI_Comm_create_keyval(MPI_Comm_copy_attr_function *comm_copy_attr_fn,
    MPI_Comm_delete_attr_function *comm_delete_attr_fn, int *comm_keyval, void *extra_state);
int MPI_Comm_free_keyval(int *comm_keyval);
int MPI_Comm_set_attr(MPI_Comm comm, int comm_keyval, void *attribute_val);
int MPI_Comm_get_attr(MPI_Comm comm, int comm_keyval, void *attribute_val, int *flag);
int MPI_Comm_delete_attr(MPI_Comm comm, int comm_keyval);
int MPI_Type_create_keyval(MPI_Type_copy_attr_function *type_copy_attr_fn,
    MPI_Type_delete_attr_function *type_delete_attr_fn, int *type_keyval, void *extra_state);
int MPI_Type_free_keyval(int *type_keyval);
int MPI_Type_set_attr(MPI_Datatype datatype, int type_keyval, void *attribute_val);
int MPI_Type_get_attr(MPI_Datatype datatype, int type_keyval, void *attribute_val, int *flag);
int MPI_Type_delete_attr(MPI_Datatype datatype, int type_keyval);
int MPI_Win_create_keyval(MPI_Win_copy_attr_function *win_copy_attr_fn,
    MPI_Win_delete_attr_function *win_delete_attr_fn, int *win_keyval, void *extra_state);
int MPI_Win_free_keyval(int *win_keyval);
int MPI_Win_set_attr(MPI_Win win, int win_keyval, void *attribute_val);
int MPI_Win_get_attr(MPI_Win win, int win_keyval, void *attribute_val, int *flag);
int MPI_Win_delete_attr(MPI_Win win, int win_keyval);
int MPI_Comm_set_name(MPI_Comm comm, const char *comm_name);
int MPI_Comm_get_name(MPI_Comm comm, char *comm_name, int *resultlen);
int MPI_Type_set_name(MPI_Datatype datatype, const char *type_name);
int MPI_Type_get_name(MPI_Datatype datatype, char *type_name, int *resultlen);
int MPI_Win_set_name(MPI_Win win, const char *win_name);
int MPI_Win_get_name(MPI_Win win, char *win_name, int *resultlen);
int MPI_Keyval_create(MPI_Comm_copy_attr_function *copy_fn,
    MPI_Comm_delete_attr_function *delete_fn, int *keyval, void *extra_state);
int MPI_Keyval_free(int *keyval);
int MPI_Attr_put(MPI_Comm comm, int keyval, void *attribute_val);
int MPI_Attr_get(MPI_Comm comm, int keyval, void *attribute_val, int *flag);
int MPI_Attr_delete(MPI_Comm comm, int keyval);

/* Topologies */
int MPI_Cart_create(MPI_Comm comm_old, int ndims, const int dims[], const int periods[],
    int reorder, MPI_Comm *comm_cart);
int MPI_Cart_sub(MPI_Comm comm, const int remain_dims[], MPI_Comm *newcomm);
int MPI_Cart_map(MPI_Comm comm, int ndims, const int dims[], const int periods[], int *newrank);
int MPI_Cartdim_get(MPI_Comm comm, int *ndims);
int MPI_Cart_get(MPI_Comm comm, int maxdims, int dims[], int periods[], int coords[]);
int MPI_Cart_rank(MPI_Comm comm, const int coords[], int *rank);
int MPI_Cart_coords(MPI_Comm comm, int rank, int maxdims, int coords[]);
int MPI_Cart_shift(MPI_Comm comm, int direction, int disp, int *rank_source, int *rank_dest);
int MPI_Dims_create(int nnodes, int ndims, int dims[]);
int MPI_Graph_create(MPI_Comm comm_old, int nnodes, const int index[], const int edges[],
    int reorder, MPI_Comm *comm_graph);
int MPI_Graph_map(MPI_Comm comm, int nnodes, const int index[], const int edges[], int *newrank);
int MPI_Graphdims_get(MPI_Comm comm, int *nnodes, int *nedges);
int MPI_Graph_get(MPI_Comm comm, int maxindex, int maxedges, int index[], int edges[]);
int MPI_Graph_neighbors_count(MPI_Comm comm, int rank, int *nneighbors);
int MPI_Graph_neighbors(MPI_Comm comm, int rank, int maxneighbors, int neighbors[]);
int MPI_Dist_graph_create(MPI_Comm comm_old, int n, const int sources[], const int degrees[],
    const int destinations[], const int weights[], MPI_Info info, int reorder,
    MPI_Comm *comm_dist_graph);
int MPI_Dist_graph_create_adjacent(MPI_Comm comm_old, int indegree, const int sources[],
    const int sourceweights[], int outdegree, const int destinations[], const int destweights[],
    MPI_Info info, int reorder, MPI_Comm *comm_dist_graph);
int MPI_Dist_graph_neighbors_count(MPI_Comm comm, int *indegree, int *outdegree, int *weighted);
int MPI_Dist_graph_neighbors(MPI_Comm comm, int maxindegree, int sources[], int sourceweights[],
    int maxoutdegree, int destinations[], int destweights[]);
int MPI_Topo_test(MPI_Comm comm, int *status);

/* Info objects */
int MPI_Info_create(MPI_Info *info);
int MPI_Info_create_env(int argc, char **argv, MPI_Info *info);
int MPI_Info_dup(MPI_Info info, MPI_Info *newinfo);
int MPI_Info_free(MPI_Info *info);
int MPI_Info_set(MPI_Info info, const char *key, const char *value);
int MPI_Info_delete(MPI_Info info, const char *key);
int MPI_Info_get(MPI_Info info, const char *key, int valuelen, char *value, int *flag);
int MPI_Info_get_string(MPI_Info info, const char *key, int *buflen, char *value, int *flag);
int MPI_Info_get_valuelen(MPI_Info info, const char *key, int *valuelen, int *flag);
int MPI_Info_get_nkeys(MPI_Info info, int *nkeys);
int MPI_Info_get_nthkey(MPI_Info info, int n, char *key);

/* Error handlers, classes and codes */
int MPI_Comm_create_errhandler(MPI_Comm_errhandler_function *comm_errhandler_fn,
    MPI_Errhandler *errhandler);
int MPI_Comm_set_errhandler(MPI_Comm comm, MPI_Errhandler errhandler);
int MPI_Comm_get_errhandler(MPI_Comm comm, MPI_Errhandler *errhandler);
int MPI_Comm_call_errhandler(MPI_Comm comm, int errorcode);
int MPI_Win_create_errhandler(MPI_Win_errhandler_function *win_errhandler_fn,
    MPI_Errhandler *errhandler);
int MPI_Win_set_errhandler(MPI_Win win, MPI_Errhandler errhandler);
int MPI_Win_get_errhandler(MPI_Win win, MPI_Errhandler *errhandler);
int MPI_Win_call_errhandler(MPI_Win win, int errorcode);
int MPI_File_create_errhandler(MPI_File_errhandler_function *file_errhandler_fn,
    MPI_Errhandler *errhandler);
int MPI_File_set_errhandler(MPI_File file, MPI_Errhandler errhandler);
int MPI_File_get_errhandler(MPI_File file, MPI_Errhandler *errhandler);
int MPI_File_call_errhandler(MPI_File fh, int errorcode);
int MPI_Session_create_errhandler(MPI_Session_errhandler_function *session_errhandler_fn,
    MPI_Errhandler *errhandler);
int MPI_Session_set_errhandler(MPI_Session session, MPI_Errhandler errhandler);
int MPI_Session_get_errhandler(MPI_Session session, MPI_Errhandler *errhandler);
int MPI_Session_call_errhandler(MPI_Session session, int errorcode);
int MPI_Errhandler_free(MPI_Errhandler *errhandler);
int MPI_Error_class(int errorcode, int *errorclass);
int MPI_Error_string(int errorcode, char *string, int *resultlen);
int MPI_Add_error_class(int *errorclass);
int MPI_Add_error_code(int errorclass, int *errorcode);
int MPI_Add_error_string(int errorcode, const char *string);
int MPIX_Delete_error_class(int errorclass);
int MPIX_Delete_error_code(int errorcode);
int MPIX_Delete_error_string(int errorcode);
int MPI_Errhandler_create(MPI_Comm_errhandler_function *comm_errhandler_fn,
    MPI_Errhandler *errhandler);
int MPI_Errhandler_set(MPI_Comm comm, MPI_Errhandler errhandler);
int MPI_Errhandler_get(MPI_Comm comm, MPI_Errhandler *errhandler);

/* One-sided communication */
int MPI_Win_create(void *base, MPI_Aint size, int disp_unit, MPI_Info info, MPI_Comm comm,
    MPI_Win *win);
int MPI_Win_create_c(void *base, MPI_Aint size, MPI_Aint disp_unit, MPI_Info info, MPI_Comm comm,
    MPI_Win *win);
int MPI_Win_allocate(MPI_Aint size, int disp_unit, MPI_Info info, MPI_Comm comm, void *baseptr,
    MPI_Win *win);
int MPI_Win_allocate_c(MPI_Aint size, MPI_Aint disp_unit, MPI_Info info, MPI_Comm comm,
    void *baseptr, MPI_Win *win);
int MPI_Win_allocate_shared(MPI_Aint size, int disp_unit, MPI_Info info, MPI_Comm comm,
    void *baseptr, MPI_Win *win);
int MPI_Win_allocate_shared_c(MPI_Aint size, MPI_Aint disp_unit, MPI_Info info, MPI_Comm comm,
    void *baseptr, MPI_Win *win);
int MPI_Win_create_dynamic(MPI_Info info, MPI_Comm comm, MPI_Win *win);
int MPI_Win_shared_query(MPI_Win win, int rank, MPI_Aint *size, int *disp_unit, void *baseptr);
int MPI_Win_shared_query_c(MPI_Win win, int rank, MPI_Aint *size, MPI_Aint *disp_unit,
    void *baseptr);
int MPI_Win_attach(MPI_Win win, void *base, MPI_Aint size);
int MPI_Win_detach(MPI_Win win, const void *base);
int MPI_Win_free(MPI_Win *win);
int MPI_Win_get_group(MPI_Win win, MPI_Group *group);
int MPI_Win_set_info(MPI_Win win, MPI_Info info);
int MPI_Win_get_info(MPI_Win win, MPI_Info *info_used);
int MPI_Put(const void *origin_addr, int origin_count, MPI_Datatype origin_datatype,
    int target_rank, MPI_Aint target_disp, int target_count, MPI_Datatype target_datatype,
    MPI_Win win);
int MPI_Put_c(const void *origin_addr, MPI_Count origin_count, MPI_Datatype origin_datatype,
    int target_rank, MPI_Aint target_disp, MPI_Count target_count, MPI_Datatype target_datatype,
    MPI_Win win);
int MPI_Rput(const void *origin_addr, int origin_count, MPI_Datatype origin_datatype,
    int target_rank, MPI_Aint target_disp, int target_count, MPI_Datatype target_datatype,
    MPI_Win win, MPI_Request *request);
int MPI_Rput_c(const void *origin_addr, MPI_Count origin_count, MPI_Datatype origin_datatype,
    int target_rank, MPI_Aint target_disp, MPI_Count target_count, MPI_Datatype target_datatype,
    MPI_Win win, MPI_Request *request);
int MPI_Get(void *origin_addr, int origin_count, MPI_Datatype origin_datatype, int target_rank,
    MPI_Aint target_disp, int target_count, MPI_Datatype target_datatype, MPI_Win win);
int MPI_Get_c(void *origin_addr, MPI_Count origin_count, MPI_Datatype origin_datatype,
    int target_rank, MPI_Aint target_disp, MPI_Count target_count, MPI_Datatype target_datatype,
    MPI_Win win);
int MPI_Rget(void *origin_addr, int origin_count, MPI_Datatype origin_datatype, int target_rank,
    MPI_Aint target_disp, int target_count, MPI_Datatype target_datatype, MPI_Win win,
    MPI_Request *request);
int MPI_Rget_c(void *origin_addr, MPI_Count origin_count, MPI_Datatype origin_datatype,
    int target_rank, MPI_Aint target_disp, MPI_Count target_count, MPI_Datatype target_datatype,
    MPI_Win win, MPI_Request *request);
int MPI_Accumulate(const void *origin_addr, int origin_count, MPI_Datatype origin_datatype,
    int target_rank, MPI_Aint target_disp, int target_count, MPI_Datatype target_datatype,
    MPI_Op op, MPI_Win win);
int MPI_Accumulate_c(const void *origin_addr, MPI_Count origin_count, MPI_Datatype origin_datatype,
    int target_rank, MPI_Aint target_disp, MPI_Count target_count, MPI_Datatype target_datatype,
    MPI_Op op, MPI_Win win);
int MPI_Raccumulate(const void *origin_addr, int origin_count, MPI_Datatype origin_datatype,
    int target_rank, MPI_Aint target_disp, int target_count, MPI_Datatype target_datatype,
    MPI_Op op, MPI_Win win, MPI_Request *request);
int MPI_Raccumulate_c(const void *origin_addr, MPI_Count origin_count, MPI_Datatype origin_datatype,
    int target_rank, MPI_Aint target_disp, MPI_Count target_count, MPI_Datatype target_datatype,
    MPI_Op op, MPI_Win win, MPI_Request *request);
int MPI_Get_accumulate(const void *origin_addr, int origin_count, MPI_Datatype origin_datatype,
    void *result_addr, int result_count, MPI_Datatype result_datatype, int target_rank,
    MPI_Aint target_disp, int target_count, MPI_Datatype target_datatype, MPI_Op op, MPI_Win win);
int MPI_Get_accumulate_c(const void *origin_addr, MPI_Count origin_count,
    MPI_Datatype origin_datatype, void *result_addr, MPI_Count result_count,
    MPI_Datatype result_datatype, int target_rank, MPI_Aint target_disp, MPI_Count target_count,
    MPI_Datatype target_datatype, MPI_Op op, MPI_Win win);
int MPI_Rget_accumulate(const void *origin_addr, int origin_count, MPI_Datatype origin_datatype,
    void *result_addr, int result_count, MPI_Datatype result_datatype, int target_rank,
    MPI_Aint target_disp, int target_count, MPI_Datatype target_datatype, MPI_Op op, MPI_Win win,
    MPI_Request *request);
int MPI_Rget_accumulate_c(const void *origin_addr, MPI_Count origin_count,
    MPI_Datatype origin_datatype, void *result_addr, MPI_Count result_count,
    MPI_Datatype result_datatype, int target_rank, MPI_Aint target_disp, MPI_Count target_count,
    MPI_Datatype target_datatype, MPI_Op op, MPI_Win win, MPI_Request *request);
int MPI_Fetch_and_op(const void *origin_addr, void *result_addr, MPI_Datatype datatype,
    int target_rank, MPI_Aint target_disp, MPI_Op op, MPI_Win win);
int MPI_Compare_and_swap(const void *origin_addr, const void *compare_addr, void *result_addr,
    MPI_Datatype datatype, int target_rank, MPI_Aint target_disp, MPI_Win win);
int MPI_Win_fence(int assert, MPI_Win win);
int MPI_Win_post(MPI_Group group, int assert, MPI_Win win);
int MPI_Win_start(MPI_Group group, int assert, MPI_Win win);
int MPI_Win_complete(MPI_Win win);
int MPI_Win_wait(MPI_Win win);
int MPI_Win_test(MPI_Win win, int *flag);
int MPI_Win_lock(int lock_type, int rank, int assert, MPI_Win win);
int MPI_Win_unlock(int rank, MPI_Win win);
int MPI_Win_lock_all(int assert, MPI_Win win);
int MPI_Win_unlock_all(MPI_Win win);
int MPI_Win_flush(int rank, MPI_Win win);
int MPI_Win_flush_all(MPI_Win win);
int MPI_Win_flush_local(int rank, MPI_Win win);
int MPI_Win_flush_local_all(MPI_Win win);
int MPI_Win_sync(MPI_Win win);

/* Files */
int MPI_File_open(MPI_Comm comm, const char *filename, int amode, MPI_Info info, MPI_File *fh);
int MPI_File_close(MPI_File *fh);
int MPI_File_delete(const char *filename, MPI_Info info);
int MPI_File_set_size(MPI_File fh, MPI_Offset size);
int MPI_File_preallocate(MPI_File fh, MPI_Offset size);
int MPI_File_get_size(MPI_File fh, MPI_Offset *size);
int MPI_File_get_group(MPI_File fh, MPI_Group *group);
int MPI_File_get_amode(MPI_File fh, int *amode);
int MPI_File_set_info(MPI_File fh, MPI_Info info);
int MPI_File_get_info(MPI_File fh, MPI_Info *info_used);
int MPI_File_set_view(MPI_File fh, MPI_Offset disp, MPI_Datatype etype, MPI_Datatype filetype,
    const char *datarep, MPI_Info info);
int MPI_File_get_view(MPI_File fh, MPI_Offset *disp, MPI_Datatype *etype, MPI_Datatype *filetype,
    char *datarep);
int MPI_File_get_type_extent(MPI_File fh, MPI_Datatype datatype, MPI_Aint *extent);
int MPI_File_get_type_extent_c(MPI_File fh, MPI_Datatype datatype, MPI_Count *extent);
int MPI_File_set_atomicity(MPI_File fh, int flag);
int MPI_File_get_atomicity(MPI_File fh, int *flag);
int MPI_File_sync(MPI_File fh);
int MPI_File_seek(MPI_File fh, MPI_Offset offset, int whence);
int MPI_File_seek_shared(MPI_File fh, MPI_Offset offset, int whence);
int MPI_File_get_position(MPI_File fh, MPI_Offset *offset);
int MPI_File_get_position_shared(MPI_File fh, MPI_Offset *offset);
int MPI_File_get_byte_offset(MPI_File fh, MPI_Offset offset, MPI_Offset *disp);
int MPI_File_read(MPI_File fh, void *buf, int count, MPI_Datatype datatype, MPI_Status *status);
int MPI_File_read_c(MPI_File fh, void *buf, MPI_Count count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_read_all(MPI_File fh, void *buf, int count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_read_all_c(MPI_File fh, void *buf, MPI_Count count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_read_shared(MPI_File fh, void *buf, int count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_read_shared_c(MPI_File fh, void *buf, MPI_Count count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_read_ordered(MPI_File fh, void *buf, int count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_read_ordered_c(MPI_File fh, void *buf, MPI_Count count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_read_at(MPI_File fh, MPI_Offset offset, void *buf, int count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_read_at_c(MPI_File fh, MPI_Offset offset, void *buf, MPI_Count count,
    MPI_Datatype datatype, MPI_Status *status);
int MPI_File_read_at_all(MPI_File fh, MPI_Offset offset, void *buf, int count,
    MPI_Datatype datatype, MPI_Status *status);
int MPI_File_read_at_all_c(MPI_File fh, MPI_Offset offset, void *buf, MPI_Count count,
    MPI_Datatype datatype, MPI_Status *status);
int MPI_File_iread(MPI_File fh, void *buf, int count, MPI_Datatype datatype, MPI_Request *request);
int MPI_File_iread_c(MPI_File fh, void *buf, MPI_Count count, MPI_Datatype datatype,
    MPI_Request *request);
int MPI_File_iread_all(MPI_File fh, void *buf, int count, MPI_Datatype datatype,
    MPI_Request *request);
int MPI_File_iread_all_c(MPI_File fh, void *buf, MPI_Count count, MPI_Datatype datatype,
    MPI_Request *request);
int MPI_File_iread_shared(MPI_File fh, void *buf, int count, MPI_Datatype datatype,
    MPI_Request *request);
int MPI_File_iread_shared_c(MPI_File fh, void *buf, MPI_Count count, MPI_Datatype datatype,
    MPI_Request *request);
int MPI_File_iread_at(MPI_File fh, MPI_Offset offset, void *buf, int count, MPI_Datatype datatype,
    MPI_Request *request);
int MPI_File_iread_at_c(MPI_File fh, MPI_Offset offset, void *buf, MPI_Count count,
    MPI_Datatype datatype, MPI_Request *request);
int MPI_File_iread_at_all(MPI_File fh, MPI_Offset offset, void *buf, int count,
    MPI_Datatype datatype, MPI_Request *request);
int MPI_File_iread_at_all_c(MPI_File fh, MPI_Offset offset, void *buf, MPI_Count count,
    MPI_Datatype datatype, MPI_Request *request);
int MPI_File_read_all_begin(MPI_File fh, void *buf, int count, MPI_Datatype datatype);
int MPI_File_read_all_begin_c(MPI_File fh, void *buf, MPI_Count count, MPI_Datatype datatype);
int MPI_File_read_all_end(MPI_File fh, void *buf, MPI_Status *status);
int MPI_File_read_ordered_begin(MPI_File fh, void *buf, int count, MPI_Datatype datatype);
int MPI_File_read_ordered_begin_c(MPI_File fh, void *buf, MPI_Count count, MPI_Datatype datatype);
int MPI_File_read_ordered_end(MPI_File fh, void *buf, MPI_Status *status);
int MPI_File_read_at_all_begin(MPI_File fh, MPI_Offset offset, void *buf, int count,
    MPI_Datatype datatype);
int MPI_File_read_at_all_begin_c(MPI_File fh, MPI_Offset offset, void *buf, MPI_Count count,
    MPI_Datatype datatype);
int MPI_File_read_at_all_end(MPI_File fh, void *buf, MPI_Status *status);
int MPI_File_write(MPI_File fh, const void *buf, int count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_write_c(MPI_File fh, const void *buf, MPI_Count count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_write_all(MPI_File fh, const void *buf, int count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_write_all_c(MPI_File fh, const void *buf, MPI_Count count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_write_shared(MPI_File fh, const void *buf, int count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_write_shared_c(MPI_File fh, const void *buf, MPI_Count count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_write_ordered(MPI_File fh, const void *buf, int count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_write_ordered_c(MPI_File fh, const void *buf, MPI_Count count, MPI_Datatype datatype,
    MPI_Status *status);
int MPI_File_write_at(MPI_File fh, MPI_Offset offset, const void *buf, int count,
    MPI_Datatype datatype, MPI_Status *status);
int MPI_File_write_at_c(MPI_File fh, MPI_Offset offset, const void *buf, MPI_Count count,
    MPI_Datatype datatype, MPI_Status *status);
int MPI_File_write_at_all(MPI_File fh, MPI_Offset offset, const void *buf, int count,
    MPI_Datatype datatype, MPI_Status *status);
int MPI_File_write_at_all_c(MPI_File fh, MPI_Offset offset, const void *buf, MPI_Count count,
    MPI_Datatype datatype, MPI_Status *status);
int MPI_File_iwrite(MPI_File fh, const void *buf, int count, MPI_Datatype datatype,
    MPI_Request *request);
int MPI_File_iwrite_c(MPI_File fh, const void *buf, MPI_Count count, MPI_Datatype datatype,
    MPI_Request *request);
int MPI_File_iwrite_all(MPI_File fh, const void *buf, int count, MPI_Datatype datatype,
    MPI_Request *request);
int MPI_File_iwrite_all_c(MPI_File fh, const void *buf, MPI_Count count, MPI_Datatype datatype,
    MPI_Request *request);
int MPI_File_iwrite_shared(MPI_File fh, const void *buf, int count, MPI_Datatype datatype,
    MPI_Request *request);
int MPI_File_iwrite_shared_c(MPI_File fh, const void *buf, MPI_Count count, MPI_Datatype datatype,
    MPI_Request *request);
int MPI_File_iwrite_at(MPI_File fh, MPI_Offset offset, const void *buf, int count,
    MPI_Datatype datatype, MPI_Request *request);
int MPI_File_iwrite_at_c(MPI_File fh, MPI_Offset offset, const void *buf, MPI_Count count,
    MPI_Datatype datatype, MPI_Request *request);
int MPI_File_iwrite_at_all(MPI_File fh, MPI_Offset offset, const void *buf, int count,
    MPI_Datatype datatype, MPI_Request *request);
int MPI_File_iwrite_at_all_c(MPI_File fh, MPI_Offset offset, const void *buf, MPI_Count count,
    MPI_Datatype datatype, MPI_Request *request);
int MPI_File_write_all_begin(MPI_File fh, const void *buf, int count, MPI_Datatype datatype);
int MPI_File_write_all_begin_c(MPI_File fh, const void *buf, MPI_Count count,
    MPI_Datatype datatype);
int MPI_File_write_all_end(MPI_File fh, const void *buf, MPI_Status *status);
int MPI_File_write_ordered_begin(MPI_File fh, const void *buf, int count, MPI_Datatype datatype);
int MPI_File_write_ordered_begin_c(MPI_File fh, const void *buf, MPI_Count count,
    MPI_Datatype datatype);
int MPI_File_write_ordered_end(MPI_File fh, const void *buf, MPI_Status *status);
int MPI_File_write_at_all_begin(MPI_File fh, MPI_Offset offset, const void *buf, int count,
    MPI_Datatype datatype);
int MPI_File_write_at_all_begin_c(MPI_File fh, MPI_Offset offset, const void *buf, MPI_Count count,
    MPI_Datatype datatype);
int MPI_File_write_at_all_end(MPI_File fh, const void *buf, MPI_Status *status);

/* Handles of files in Fortran */
MPI_Fint MPI_File_c2f(MPI_File file);
MPI_File MPI_File_f2c(MPI_Fint file);

/* Processes, ports and what else a simulation cannot offer */
int MPI_Comm_get_parent(MPI_Comm *parent);
int MPI_Comm_disconnect(MPI_Comm *comm);
int MPI_Comm_spawn(const char *command, char **argv, int maxprocs, MPI_Info info, int root,
    MPI_Comm comm, MPI_Comm *intercomm, int array_of_errcodes[]);
int MPI_Comm_spawn_multiple(int count, char **array_of_commands, char ***array_of_argv,
    const int array_of_maxprocs[], const MPI_Info array_of_info[], int root, MPI_Comm comm,
    MPI_Comm *intercomm, int array_of_errcodes[]);
int MPI_Open_port(MPI_Info info, char *port_name);
int MPI_Close_port(const char *port_name);
int MPI_Comm_accept(const char *port_name, MPI_Info info, int root, MPI_Comm comm,
    MPI_Comm *newcomm);
int MPI_Comm_connect(const char *port_name, MPI_Info info, int root, MPI_Comm comm,
    MPI_Comm *newcomm);
int MPI_Comm_join(int fd, MPI_Comm *intercomm);
int MPI_Publish_name(const char *service_name, MPI_Info info, const char *port_name);
int MPI_Unpublish_name(const char *service_name, MPI_Info info, const char *port_name);
int MPI_Lookup_name(const char *service_name, MPI_Info info, char *port_name);
int MPI_Register_datarep(const char *datarep, MPI_Datarep_conversion_function *read_conversion_fn,
    MPI_Datarep_conversion_function *write_conversion_fn,
    MPI_Datarep_extent_function *dtype_file_extent_fn, void *extra_state);
int MPI_Register_datarep_c(const char *datarep,
    MPI_Datarep_conversion_function_c *read_conversion_fn,
    MPI_Datarep_conversion_function_c *write_conversion_fn,
    MPI_Datarep_extent_function *dtype_file_extent_fn, void *extra_state);

/* The tool interface */
int MPI_T_init_thread(int required, int *provided);
int MPI_T_finalize(void);
int MPI_T_cvar_get_num(int *num_cvar);
int MPI_T_pvar_get_num(int *num_pvar);
int MPI_T_category_get_num(int *num_cat);
int MPI_T_category_changed(int *update_number);
int MPI_T_event_get_num(int *num_events);
int MPI_T_source_get_num(int *num_sources);
int MPI_T_pvar_session_create(MPI_T_pvar_session *session);
int MPI_T_pvar_session_free(MPI_T_pvar_session *session);
int MPI_T_pvar_start(MPI_T_pvar_session session, MPI_T_pvar_handle handle);
int MPI_T_pvar_stop(MPI_T_pvar_session session, MPI_T_pvar_handle handle);
int MPI_T_pvar_reset(MPI_T_pvar_session session, MPI_T_pvar_handle handle);
int MPI_T_cvar_get_index(const char *name, int *cvar_index);
int MPI_T_pvar_get_index(const char *name, int var_class, int *pvar_index);
int MPI_T_category_get_index(const char *name, int *cat_index);
int MPI_T_event_get_index(const char *name, int *event_index);
int MPI_T_cvar_get_info(int cvar_index, char *name, int *name_len, int *verbosity,
    MPI_Datatype *datatype, MPI_T_enum *enumtype, char *desc, int *desc_len, int *bind,
    int *scope);
int MPI_T_pvar_get_info(int pvar_index, char *name, int *name_len, int *verbosity, int *var_class,
    MPI_Datatype *datatype, MPI_T_enum *enumtype, char *desc, int *desc_len, int *bind,
    int *readonly, int *continuous, int *atomic);
int MPI_T_category_get_info(int cat_index, char *name, int *name_len, char *desc, int *desc_len,
    int *num_cvars, int *num_pvars, int *num_categories);
int MPI_T_event_get_info(int event_index, char *name, int *name_len, int *verbosity,
    MPI_Datatype array_of_datatypes[], MPI_Aint array_of_displacements[], int *num_elements,
    MPI_T_enum *enumtype, MPI_Info *info, char *desc, int *desc_len, int *bind);
int MPI_T_source_get_info(int source_index, char *name, int *name_len, char *desc, int *desc_len,
    MPI_T_source_order *ordering, MPI_Count *ticks_per_second, MPI_Count *max_ticks,
    MPI_Info *info);
int MPI_T_source_get_timestamp(int source_index, MPI_Count *timestamp);
int MPI_T_category_get_categories(int cat_index, int len, int indices[]);
int MPI_T_category_get_cvars(int cat_index, int len, int indices[]);
int MPI_T_category_get_pvars(int cat_index, int len, int indices[]);
int MPI_T_category_get_events(int cat_index, int len, int indices[]);
int MPI_T_category_get_num_events(int cat_index, int *num_events);
int MPI_T_cvar_handle_alloc(int cvar_index, void *obj_handle, MPI_T_cvar_handle *handle,
    int *count);
int MPI_T_pvar_handle_alloc(MPI_T_pvar_session session, int pvar_index, void *obj_handle,
    MPI_T_pvar_handle *handle, int *count);
int MPI_T_event_handle_alloc(int event_index, void *obj_handle, MPI_Info info,
    MPI_T_event_registration *event_registration);
int MPI_T_enum_get_info(MPI_T_enum enumtype, int *num, char *name, int *name_len);
int MPI_T_enum_get_item(MPI_T_enum enumtype, int index, int *value, char *name, int *name_len);
int MPI_T_cvar_read(MPI_T_cvar_handle handle, void *buf);
int MPI_T_cvar_write(MPI_T_cvar_handle handle, const void *buf);
int MPI_T_cvar_handle_free(MPI_T_cvar_handle *handle);
int MPI_T_pvar_read(MPI_T_pvar_session session, MPI_T_pvar_handle handle, void *buf);
int MPI_T_pvar_readreset(MPI_T_pvar_session session, MPI_T_pvar_handle handle, void *buf);
int MPI_T_pvar_write(MPI_T_pvar_session session, MPI_T_pvar_handle handle, const void *buf);
int MPI_T_pvar_handle_free(MPI_T_pvar_session session, MPI_T_pvar_handle *handle);
int MPI_T_event_register_callback(MPI_T_event_registration event_registration,
    MPI_T_cb_safety cb_safety, MPI_Info info, void *user_data,
    MPI_T_event_cb_function *event_cb_function);
int MPI_T_event_callback_set_info(MPI_T_event_registration event_registration,
    MPI_T_cb_safety cb_safety, MPI_Info info);
int MPI_T_event_callback_get_info(MPI_T_event_registration event_registration,
    MPI_T_cb_safety cb_safety, MPI_Info *info_used);
int MPI_T_event_handle_set_info(MPI_T_event_registration event_registration, MPI_Info info);
int MPI_T_event_handle_get_info(MPI_T_event_registration event_registration, MPI_Info *info_used);
int MPI_T_event_set_dropped_handler(MPI_T_event_registration event_registration,
    MPI_T_event_dropped_cb_function *dropped_cb_function);
int MPI_T_event_handle_free(MPI_T_event_registration event_registration, void *user_data,
    MPI_T_event_free_cb_function *free_cb_function);
int MPI_T_event_read(MPI_T_event_instance event_instance, int element_index, void *buffer);
int MPI_T_event_copy(MPI_T_event_instance event_instance, void *buffer);
int MPI_T_event_get_source(MPI_T_event_instance event_instance, int *source_index);
int MPI_T_event_get_timestamp(MPI_T_event_instance event_instance, MPI_Count *event_timestamp);

/* The profiling interface: every function again, under a name that a tool does not replace */
__typeof__(MPI_Init) PMPI_Init;
__typeof__(MPI_Init_thread) PMPI_Init_thread;
__typeof__(MPI_Finalize) PMPI_Finalize;
__typeof__(MPI_Initialized) PMPI_Initialized;
__typeof__(MPI_Finalized) PMPI_Finalized;
__typeof__(MPI_Abort) PMPI_Abort;
__typeof__(MPI_Query_thread) PMPI_Query_thread;
__typeof__(MPI_Is_thread_main) PMPI_Is_thread_main;
__typeof__(MPI_Get_version) PMPI_Get_version;
__typeof__(MPI_Get_library_version) PMPI_Get_library_version;
__typeof__(MPI_Get_processor_name) PMPI_Get_processor_name;
__typeof__(MPI_Wtime) PMPI_Wtime;
__typeof__(MPI_Wtick) PMPI_Wtick;
__typeof__(MPI_Pcontrol) PMPI_Pcontrol;
__typeof__(MPI_Alloc_mem) PMPI_Alloc_mem;
__typeof__(MPI_Free_mem) PMPI_Free_mem;
__typeof__(MPI_Session_init) PMPI_Session_init;
__typeof__(MPI_Session_finalize) PMPI_Session_finalize;
__typeof__(MPI_Session_get_info) PMPI_Session_get_info;
__typeof__(MPI_Session_get_num_psets) PMPI_Session_get_num_psets;
__typeof__(MPI_Session_get_nth_pset) PMPI_Session_get_nth_pset;
__typeof__(MPI_Session_get_pset_info) PMPI_Session_get_pset_info;
__typeof__(MPI_Group_from_session_pset) PMPI_Group_from_session_pset;
__typeof__(MPI_Send) PMPI_Send;
__typeof__(MPI_Send_c) PMPI_Send_c;
__typeof__(MPI_Bsend) PMPI_Bsend;
__typeof__(MPI_Bsend_c) PMPI_Bsend_c;
__typeof__(MPI_Ssend) PMPI_Ssend;
__typeof__(MPI_Ssend_c) PMPI_Ssend_c;
__typeof__(MPI_Rsend) PMPI_Rsend;
__typeof__(MPI_Rsend_c) PMPI_Rsend_c;
__typeof__(MPI_Recv) PMPI_Recv;
__typeof__(MPI_Recv_c) PMPI_Recv_c;
__typeof__(MPI_Isend) PMPI_Isend;
__typeof__(MPI_Isend_c) PMPI_Isend_c;
__typeof__(MPI_Ibsend) PMPI_Ibsend;
__typeof__(MPI_Ibsend_c) PMPI_Ibsend_c;
__typeof__(MPI_Issend) PMPI_Issend;
__typeof__(MPI_Issend_c) PMPI_Issend_c;
__typeof__(MPI_Irsend) PMPI_Irsend;
__typeof__(MPI_Irsend_c) PMPI_Irsend_c;
__typeof__(MPI_Irecv) PMPI_Irecv;
__typeof__(MPI_Irecv_c) PMPI_Irecv_c;
__typeof__(MPI_Send_init) PMPI_Send_init;
__typeof__(MPI_Send_init_c) PMPI_Send_init_c;
__typeof__(MPI_Bsend_init) PMPI_Bsend_init;
__typeof__(MPI_Bsend_init_c) PMPI_Bsend_init_c;
__typeof__(MPI_Ssend_init) PMPI_Ssend_init;
__typeof__(MPI_Ssend_init_c) PMPI_Ssend_init_c;
__typeof__(MPI_Rsend_init) PMPI_Rsend_init;
__typeof__(MPI_Rsend_init_c) PMPI_Rsend_init_c;
__typeof__(MPI_Recv_init) PMPI_Recv_init;
__typeof__(MPI_Recv_init_c) PMPI_Recv_init_c;
__typeof__(MPI_Sendrecv) PMPI_Sendrecv;
__typeof__(MPI_Sendrecv_c) PMPI_Sendrecv_c;
__typeof__(MPI_Isendrecv) PMPI_Isendrecv;
__typeof__(MPI_Isendrecv_c) PMPI_Isendrecv_c;
__typeof__(MPI_Sendrecv_replace) PMPI_Sendrecv_replace;
__typeof__(MPI_Sendrecv_replace_c) PMPI_Sendrecv_replace_c;
__typeof__(MPI_Isendrecv_replace) PMPI_Isendrecv_replace;
__typeof__(MPI_Isendrecv_replace_c) PMPI_Isendrecv_replace_c;
__typeof__(MPI_Probe) PMPI_Probe;
__typeof__(MPI_Iprobe) PMPI_Iprobe;
__typeof__(MPI_Mprobe) PMPI_Mprobe;
__typeof__(MPI_Improbe) PMPI_Improbe;
__typeof__(MPI_Mrecv) PMPI_Mrecv;
__typeof__(MPI_Mrecv_c) PMPI_Mrecv_c;
__typeof__(MPI_Imrecv) PMPI_Imrecv;
__typeof__(MPI_Imrecv_c) PMPI_Imrecv_c;
__typeof__(MPI_Buffer_attach) PMPI_Buffer_attach;
__typeof__(MPI_Buffer_attach_c) PMPI_Buffer_attach_c;
__typeof__(MPI_Buffer_detach) PMPI_Buffer_detach;
__typeof__(MPI_Buffer_detach_c) PMPI_Buffer_detach_c;
__typeof__(MPI_Psend_init) PMPI_Psend_init;
__typeof__(MPI_Precv_init) PMPI_Precv_init;
__typeof__(MPI_Pready) PMPI_Pready;
__typeof__(MPI_Pready_range) PMPI_Pready_range;
__typeof__(MPI_Pready_list) PMPI_Pready_list;
__typeof__(MPI_Parrived) PMPI_Parrived;
__typeof__(MPI_Wait) PMPI_Wait;
__typeof__(MPI_Test) PMPI_Test;
__typeof__(MPI_Waitany) PMPI_Waitany;
__typeof__(MPI_Testany) PMPI_Testany;
__typeof__(MPI_Waitall) PMPI_Waitall;
__typeof__(MPI_Testall) PMPI_Testall;
__typeof__(MPI_Waitsome) PMPI_Waitsome;
__typeof__(MPI_Testsome) PMPI_Testsome;
__typeof__(MPI_Request_get_status) PMPI_Request_get_status;
__typeof__(MPI_Start) PMPI_Start;
__typeof__(MPI_Startall) PMPI_Startall;
__typeof__(MPI_Cancel) PMPI_Cancel;
__typeof__(MPI_Request_free) PMPI_Request_free;
__typeof__(MPI_Grequest_start) PMPI_Grequest_start;
__typeof__(MPI_Grequest_complete) PMPI_Grequest_complete;
__typeof__(MPI_Get_count) PMPI_Get_count;
__typeof__(MPI_Get_count_c) PMPI_Get_count_c;
__typeof__(MPI_Get_elements) PMPI_Get_elements;
__typeof__(MPI_Get_elements_c) PMPI_Get_elements_c;
__typeof__(MPI_Get_elements_x) PMPI_Get_elements_x;
__typeof__(MPI_Test_cancelled) PMPI_Test_cancelled;
__typeof__(MPI_Status_set_elements) PMPI_Status_set_elements;
__typeof__(MPI_Status_set_elements_x) PMPI_Status_set_elements_x;
__typeof__(MPI_Status_set_cancelled) PMPI_Status_set_cancelled;
__typeof__(MPI_Status_c2f) PMPI_Status_c2f;
__typeof__(MPI_Status_f2c) PMPI_Status_f2c;
__typeof__(MPI_Status_c2f08) PMPI_Status_c2f08;
__typeof__(MPI_Status_f082c) PMPI_Status_f082c;
__typeof__(MPI_Status_f2f08) PMPI_Status_f2f08;
__typeof__(MPI_Status_f082f) PMPI_Status_f082f;
__typeof__(MPI_Type_contiguous) PMPI_Type_contiguous;
__typeof__(MPI_Type_contiguous_c) PMPI_Type_contiguous_c;
__typeof__(MPI_Type_vector) PMPI_Type_vector;
__typeof__(MPI_Type_vector_c) PMPI_Type_vector_c;
__typeof__(MPI_Type_create_hvector) PMPI_Type_create_hvector;
__typeof__(MPI_Type_create_hvector_c) PMPI_Type_create_hvector_c;
__typeof__(MPI_Type_indexed) PMPI_Type_indexed;
__typeof__(MPI_Type_indexed_c) PMPI_Type_indexed_c;
__typeof__(MPI_Type_create_hindexed) PMPI_Type_create_hindexed;
__typeof__(MPI_Type_create_hindexed_c) PMPI_Type_create_hindexed_c;
__typeof__(MPI_Type_create_indexed_block) PMPI_Type_create_indexed_block;
__typeof__(MPI_Type_create_indexed_block_c) PMPI_Type_create_indexed_block_c;
__typeof__(MPI_Type_create_hindexed_block) PMPI_Type_create_hindexed_block;
__typeof__(MPI_Type_create_hindexed_block_c) PMPI_Type_create_hindexed_block_c;
__typeof__(MPI_Type_create_struct) PMPI_Type_create_struct;
__typeof__(MPI_Type_create_struct_c) PMPI_Type_create_struct_c;
__typeof__(MPI_Type_create_subarray) PMPI_Type_create_subarray;
__typeof__(MPI_Type_create_subarray_c) PMPI_Type_create_subarray_c;
__typeof__(MPI_Type_create_darray) PMPI_Type_create_darray;
__typeof__(MPI_Type_create_darray_c) PMPI_Type_create_darray_c;
__typeof__(MPI_Type_create_resized) PMPI_Type_create_resized;
__typeof__(MPI_Type_create_resized_c) PMPI_Type_create_resized_c;
__typeof__(MPI_Type_create_f90_integer) PMPI_Type_create_f90_integer;
__typeof__(MPI_Type_create_f90_real) PMPI_Type_create_f90_real;
__typeof__(MPI_Type_create_f90_complex) PMPI_Type_create_f90_complex;
__typeof__(MPI_Type_match_size) PMPI_Type_match_size;
__typeof__(MPI_Type_dup) PMPI_Type_dup;
__typeof__(MPI_Type_commit) PMPI_Type_commit;
__typeof__(MPI_Type_free) PMPI_Type_free;
__typeof__(MPI_Type_size) PMPI_Type_size;
__typeof__(MPI_Type_size_c) PMPI_Type_size_c;
__typeof__(MPI_Type_size_x) PMPI_Type_size_x;
__typeof__(MPI_Type_get_extent) PMPI_Type_get_extent;
__typeof__(MPI_Type_get_extent_c) PMPI_Type_get_extent_c;
__typeof__(MPI_Type_get_extent_x) PMPI_Type_get_extent_x;
__typeof__(MPI_Type_get_true_extent) PMPI_Type_get_true_extent;
__typeof__(MPI_Type_get_true_extent_c) PMPI_Type_get_true_extent_c;
__typeof__(MPI_Type_get_true_extent_x) PMPI_Type_get_true_extent_x;
__typeof__(MPI_Type_get_envelope) PMPI_Type_get_envelope;
__typeof__(MPI_Type_get_envelope_c) PMPI_Type_get_envelope_c;
__typeof__(MPI_Type_get_contents) PMPI_Type_get_contents;
__typeof__(MPI_Type_get_contents_c) PMPI_Type_get_contents_c;
__typeof__(MPI_Get_address) PMPI_Get_address;
__typeof__(MPI_Aint_add) PMPI_Aint_add;
__typeof__(MPI_Aint_diff) PMPI_Aint_diff;
__typeof__(MPI_Pack) PMPI_Pack;
__typeof__(MPI_Pack_c) PMPI_Pack_c;
__typeof__(MPI_Unpack) PMPI_Unpack;
__typeof__(MPI_Unpack_c) PMPI_Unpack_c;
__typeof__(MPI_Pack_size) PMPI_Pack_size;
__typeof__(MPI_Pack_size_c) PMPI_Pack_size_c;
__typeof__(MPI_Pack_external) PMPI_Pack_external;
__typeof__(MPI_Pack_external_c) PMPI_Pack_external_c;
__typeof__(MPI_Unpack_external) PMPI_Unpack_external;
__typeof__(MPI_Unpack_external_c) PMPI_Unpack_external_c;
__typeof__(MPI_Pack_external_size) PMPI_Pack_external_size;
__typeof__(MPI_Pack_external_size_c) PMPI_Pack_external_size_c;
__typeof__(MPI_Address) PMPI_Address;
__typeof__(MPI_Type_hvector) PMPI_Type_hvector;
__typeof__(MPI_Type_hindexed) PMPI_Type_hindexed;
__typeof__(MPI_Type_struct) PMPI_Type_struct;
__typeof__(MPI_Type_extent) PMPI_Type_extent;
__typeof__(MPI_Type_lb) PMPI_Type_lb;
__typeof__(MPI_Type_ub) PMPI_Type_ub;
__typeof__(MPI_Op_create) PMPI_Op_create;
__typeof__(MPI_Op_create_c) PMPI_Op_create_c;
__typeof__(MPI_Op_free) PMPI_Op_free;
__typeof__(MPI_Op_commutative) PMPI_Op_commutative;
__typeof__(MPI_Reduce_local) PMPI_Reduce_local;
__typeof__(MPI_Reduce_local_c) PMPI_Reduce_local_c;
__typeof__(MPI_Barrier) PMPI_Barrier;
__typeof__(MPI_Ibarrier) PMPI_Ibarrier;
__typeof__(MPI_Barrier_init) PMPI_Barrier_init;
__typeof__(MPI_Bcast) PMPI_Bcast;
__typeof__(MPI_Bcast_c) PMPI_Bcast_c;
__typeof__(MPI_Ibcast) PMPI_Ibcast;
__typeof__(MPI_Ibcast_c) PMPI_Ibcast_c;
__typeof__(MPI_Bcast_init) PMPI_Bcast_init;
__typeof__(MPI_Bcast_init_c) PMPI_Bcast_init_c;
__typeof__(MPI_Gather) PMPI_Gather;
__typeof__(MPI_Gather_c) PMPI_Gather_c;
__typeof__(MPI_Igather) PMPI_Igather;
__typeof__(MPI_Igather_c) PMPI_Igather_c;
__typeof__(MPI_Gather_init) PMPI_Gather_init;
__typeof__(MPI_Gather_init_c) PMPI_Gather_init_c;
__typeof__(MPI_Gatherv) PMPI_Gatherv;
__typeof__(MPI_Gatherv_c) PMPI_Gatherv_c;
__typeof__(MPI_Igatherv) PMPI_Igatherv;
__typeof__(MPI_Igatherv_c) PMPI_Igatherv_c;
__typeof__(MPI_Gatherv_init) PMPI_Gatherv_init;
__typeof__(MPI_Gatherv_init_c) PMPI_Gatherv_init_c;
__typeof__(MPI_Scatter) PMPI_Scatter;
__typeof__(MPI_Scatter_c) PMPI_Scatter_c;
__typeof__(MPI_Iscatter) PMPI_Iscatter;
__typeof__(MPI_Iscatter_c) PMPI_Iscatter_c;
__typeof__(MPI_Scatter_init) PMPI_Scatter_init;
__typeof__(MPI_Scatter_init_c) PMPI_Scatter_init_c;
__typeof__(MPI_Scatterv) PMPI_Scatterv;
__typeof__(MPI_Scatterv_c) PMPI_Scatterv_c;
__typeof__(MPI_Iscatterv) PMPI_Iscatterv;
__typeof__(MPI_Iscatterv_c) PMPI_Iscatterv_c;
__typeof__(MPI_Scatterv_init) PMPI_Scatterv_init;
__typeof__(MPI_Scatterv_init_c) PMPI_Scatterv_init_c;
__typeof__(MPI_Allgather) PMPI_Allgather;
__typeof__(MPI_Allgather_c) PMPI_Allgather_c;
__typeof__(MPI_Iallgather) PMPI_Iallgather;
__typeof__(MPI_Iallgather_c) PMPI_Iallgather_c;
__typeof__(MPI_Allgather_init) PMPI_Allgather_init;
__typeof__(MPI_Allgather_init_c) PMPI_Allgather_init_c;
__typeof__(MPI_Allgatherv) PMPI_Allgatherv;
__typeof__(MPI_Allgatherv_c) PMPI_Allgatherv_c;
__typeof__(MPI_Iallgatherv) PMPI_Iallgatherv;
__typeof__(MPI_Iallgatherv_c) PMPI_Iallgatherv_c;
__typeof__(MPI_Allgatherv_init) PMPI_Allgatherv_init;
__typeof__(MPI_Allgatherv_init_c) PMPI_Allgatherv_init_c;
__typeof__(MPI_Alltoall) PMPI_Alltoall;
__typeof__(MPI_Alltoall_c) PMPI_Alltoall_c;
__typeof__(MPI_Ialltoall) PMPI_Ialltoall;
__typeof__(MPI_Ialltoall_c) PMPI_Ialltoall_c;
__typeof__(MPI_Alltoall_init) PMPI_Alltoall_init;
__typeof__(MPI_Alltoall_init_c) PMPI_Alltoall_init_c;
__typeof__(MPI_Alltoallv) PMPI_Alltoallv;
__typeof__(MPI_Alltoallv_c) PMPI_Alltoallv_c;
__typeof__(MPI_Ialltoallv) PMPI_Ialltoallv;
__typeof__(MPI_Ialltoallv_c) PMPI_Ialltoallv_c;
__typeof__(MPI_Alltoallv_init) PMPI_Alltoallv_init;
__typeof__(MPI_Alltoallv_init_c) PMPI_Alltoallv_init_c;
__typeof__(MPI_Alltoallw) PMPI_Alltoallw;
__typeof__(MPI_Alltoallw_c) PMPI_Alltoallw_c;
__typeof__(MPI_Ialltoallw) PMPI_Ialltoallw;
__typeof__(MPI_Ialltoallw_c) PMPI_Ialltoallw_c;
__typeof__(MPI_Alltoallw_init) PMPI_Alltoallw_init;
__typeof__(MPI_Alltoallw_init_c) PMPI_Alltoallw_init_c;
__typeof__(MPI_Reduce) PMPI_Reduce;
__typeof__(MPI_Reduce_c) PMPI_Reduce_c;
__typeof__(MPI_Ireduce) PMPI_Ireduce;
__typeof__(MPI_Ireduce_c) PMPI_Ireduce_c;
__typeof__(MPI_Reduce_init) PMPI_Reduce_init;
__typeof__(MPI_Reduce_init_c) PMPI_Reduce_init_c;
__typeof__(MPI_Allreduce) PMPI_Allreduce;
__typeof__(MPI_Allreduce_c) PMPI_Allreduce_c;
__typeof__(MPI_Iallreduce) PMPI_Iallreduce;
__typeof__(MPI_Iallreduce_c) PMPI_Iallreduce_c;
__typeof__(MPI_Allreduce_init) PMPI_Allreduce_init;
__typeof__(MPI_Allreduce_init_c) PMPI_Allreduce_init_c;
__typeof__(MPI_Scan) PMPI_Scan;
__typeof__(MPI_Scan_c) PMPI_Scan_c;
__typeof__(MPI_Iscan) PMPI_Iscan;
__typeof__(MPI_Iscan_c) PMPI_Iscan_c;
__typeof__(MPI_Scan_init) PMPI_Scan_init;
__typeof__(MPI_Scan_init_c) PMPI_Scan_init_c;
__typeof__(MPI_Exscan) PMPI_Exscan;
__typeof__(MPI_Exscan_c) PMPI_Exscan_c;
__typeof__(MPI_Iexscan) PMPI_Iexscan;
__typeof__(MPI_Iexscan_c) PMPI_Iexscan_c;
__typeof__(MPI_Exscan_init) PMPI_Exscan_init;
__typeof__(MPI_Exscan_init_c) PMPI_Exscan_init_c;
__typeof__(MPI_Reduce_scatter_block) PMPI_Reduce_scatter_block;
__typeof__(MPI_Reduce_scatter_block_c) PMPI_Reduce_scatter_block_c;
__typeof__(MPI_Ireduce_scatter_block) PMPI_Ireduce_scatter_block;
__typeof__(MPI_Ireduce_scatter_block_c) PMPI_Ireduce_scatter_block_c;
__typeof__(MPI_Reduce_scatter_block_init) PMPI_Reduce_scatter_block_init;
__typeof__(MPI_Reduce_scatter_block_init_c) PMPI_Reduce_scatter_block_init_c;
__typeof__(MPI_Reduce_scatter) PMPI_Reduce_scatter;
__typeof__(MPI_Reduce_scatter_c) PMPI_Reduce_scatter_c;
__typeof__(MPI_Ireduce_scatter) PMPI_Ireduce_scatter;
__typeof__(MPI_Ireduce_scatter_c) PMPI_Ireduce_scatter_c;
__typeof__(MPI_Reduce_scatter_init) PMPI_Reduce_scatter_init;
__typeof__(MPI_Reduce_scatter_init_c) PMPI_Reduce_scatter_init_c;
__typeof__(MPI_Neighbor_allgather) PMPI_Neighbor_allgather;
__typeof__(MPI_Neighbor_allgather_c) PMPI_Neighbor_allgather_c;
__typeof__(MPI_Ineighbor_allgather) PMPI_Ineighbor_allgather;
__typeof__(MPI_Ineighbor_allgather_c) PMPI_Ineighbor_allgather_c;
__typeof__(MPI_Neighbor_allgather_init) PMPI_Neighbor_allgather_init;
__typeof__(MPI_Neighbor_allgather_init_c) PMPI_Neighbor_allgather_init_c;
__typeof__(MPI_Neighbor_allgatherv) PMPI_Neighbor_allgatherv;
__typeof__(MPI_Neighbor_allgatherv_c) PMPI_Neighbor_allgatherv_c;
__typeof__(MPI_Ineighbor_allgatherv) PMPI_Ineighbor_allgatherv;
__typeof__(MPI_Ineighbor_allgatherv_c) PMPI_Ineighbor_allgatherv_c;
__typeof__(MPI_Neighbor_allgatherv_init) PMPI_Neighbor_allgatherv_init;
__typeof__(MPI_Neighbor_allgatherv_init_c) PMPI_Neighbor_allgatherv_init_c;
__typeof__(MPI_Neighbor_alltoall) PMPI_Neighbor_alltoall;
__typeof__(MPI_Neighbor_alltoall_c) PMPI_Neighbor_alltoall_c;
__typeof__(MPI_Ineighbor_alltoall) PMPI_Ineighbor_alltoall;
__typeof__(MPI_Ineighbor_alltoall_c) PMPI_Ineighbor_alltoall_c;
__typeof__(MPI_Neighbor_alltoall_init) PMPI_Neighbor_alltoall_init;
__typeof__(MPI_Neighbor_alltoall_init_c) PMPI_Neighbor_alltoall_init_c;
__typeof__(MPI_Neighbor_alltoallv) PMPI_Neighbor_alltoallv;
__typeof__(MPI_Neighbor_alltoallv_c) PMPI_Neighbor_alltoallv_c;
__typeof__(MPI_Ineighbor_alltoallv) PMPI_Ineighbor_alltoallv;
__typeof__(MPI_Ineighbor_alltoallv_c) PMPI_Ineighbor_alltoallv_c;
__typeof__(MPI_Neighbor_alltoallv_init) PMPI_Neighbor_alltoallv_init;
__typeof__(MPI_Neighbor_alltoallv_init_c) PMPI_Neighbor_alltoallv_init_c;
__typeof__(MPI_Neighbor_alltoallw) PMPI_Neighbor_alltoallw;
__typeof__(MPI_Neighbor_alltoallw_c) PMPI_Neighbor_alltoallw_c;
__typeof__(MPI_Ineighbor_alltoallw) PMPI_Ineighbor_alltoallw;
__typeof__(MPI_Ineighbor_alltoallw_c) PMPI_Ineighbor_alltoallw_c;
__typeof__(MPI_Neighbor_alltoallw_init) PMPI_Neighbor_alltoallw_init;
__typeof__(MPI_Neighbor_alltoallw_init_c) PMPI_Neighbor_alltoallw_init_c;
__typeof__(MPI_Group_size) PMPI_Group_size;
__typeof__(MPI_Group_rank) PMPI_Group_rank;
__typeof__(MPI_Group_translate_ranks) PMPI_Group_translate_ranks;
__typeof__(MPI_Group_compare) PMPI_Group_compare;
__typeof__(MPI_Group_union) PMPI_Group_union;
__typeof__(MPI_Group_intersection) PMPI_Group_intersection;
__typeof__(MPI_Group_difference) PMPI_Group_difference;
__typeof__(MPI_Group_incl) PMPI_Group_incl;
__typeof__(MPI_Group_excl) PMPI_Group_excl;
__typeof__(MPI_Group_range_incl) PMPI_Group_range_incl;
__typeof__(MPI_Group_range_excl) PMPI_Group_range_excl;
__typeof__(MPI_Group_free) PMPI_Group_free;
__typeof__(MPI_Comm_size) PMPI_Comm_size;
__typeof__(MPI_Comm_rank) PMPI_Comm_rank;
__typeof__(MPI_Comm_group) PMPI_Comm_group;
__typeof__(MPI_Comm_compare) PMPI_Comm_compare;
__typeof__(MPI_Comm_dup) PMPI_Comm_dup;
__typeof__(MPI_Comm_dup_with_info) PMPI_Comm_dup_with_info;
__typeof__(MPI_Comm_idup) PMPI_Comm_idup;
__typeof__(MPI_Comm_idup_with_info) PMPI_Comm_idup_with_info;
__typeof__(MPI_Comm_create) PMPI_Comm_create;
__typeof__(MPI_Comm_create_group) PMPI_Comm_create_group;
__typeof__(MPI_Comm_create_from_group) PMPI_Comm_create_from_group;
__typeof__(MPI_Comm_split) PMPI_Comm_split;
__typeof__(MPI_Comm_split_type) PMPI_Comm_split_type;
__typeof__(MPI_Comm_free) PMPI_Comm_free;
__typeof__(MPI_Comm_test_inter) PMPI_Comm_test_inter;
__typeof__(MPI_Comm_remote_size) PMPI_Comm_remote_size;
__typeof__(MPI_Comm_remote_group) PMPI_Comm_remote_group;
__typeof__(MPI_Intercomm_create) PMPI_Intercomm_create;
__typeof__(MPI_Intercomm_create_from_groups) PMPI_Intercomm_create_from_groups;
__typeof__(MPI_Intercomm_merge) PMPI_Intercomm_merge;
__typeof__(MPI_Comm_set_info) PMPI_Comm_set_info;
__typeof__(MPI_Comm_get_info) PMPI_Comm_get_info;
__typeof__(MPI_Comm_create_keyval) PMPI_Comm_create_keyval;
__typeof__(MPI_Comm_free_keyval) PMPI_Comm_free_keyval;
__typeof__(MPI_Comm_set_attr) PMPI_Comm_set_attr;
__typeof__(MPI_Comm_get_attr) PMPI_Comm_get_attr;
__typeof__(MPI_Comm_delete_attr) PMPI_Comm_delete_attr;
__typeof__(MPI_Type_create_keyval) PMPI_Type_create_keyval;
__typeof__(MPI_Type_free_keyval) PMPI_Type_free_keyval;
__typeof__(MPI_Type_set_attr) PMPI_Type_set_attr;
__typeof__(MPI_Type_get_attr) PMPI_Type_get_attr;
__typeof__(MPI_Type_delete_attr) PMPI_Type_delete_attr;
__typeof__(MPI_Win_create_keyval) PMPI_Win_create_keyval;
__typeof__(MPI_Win_free_keyval) PMPI_Win_free_keyval;
__typeof__(MPI_Win_set_attr) PMPI_Win_set_attr;
__typeof__(MPI_Win_get_attr) PMPI_Win_get_attr;
__typeof__(MPI_Win_delete_attr) PMPI_Win_delete_attr;
__typeof__(MPI_Comm_set_name) PMPI_Comm_set_name;
__typeof__(MPI_Comm_get_name) PMPI_Comm_get_name;
__typeof__(MPI_Type_set_name) PMPI_Type_set_name;
__typeof__(MPI_Type_get_name) PMPI_Type_get_name;
__typeof__(MPI_Win_set_name) PMPI_Win_set_name;
__typeof__(MPI_Win_get_name) PMPI_Win_get_name;
__typeof__(MPI_Keyval_create) PMPI_Keyval_create;
__typeof__(MPI_Keyval_free) PMPI_Keyval_free;
__typeof__(MPI_Attr_put) PMPI_Attr_put;
__typeof__(MPI_Attr_get) PMPI_Attr_get;
__typeof__(MPI_Attr_delete) PMPI_Attr_delete;
__typeof__(MPI_Cart_create) PMPI_Cart_create;
__typeof__(MPI_Cart_sub) PMPI_Cart_sub;
__typeof__(MPI_Cart_map) PMPI_Cart_map;
__typeof__(MPI_Cartdim_get) PMPI_Cartdim_get;
__typeof__(MPI_Cart_get) PMPI_Cart_get;
__typeof__(MPI_Cart_rank) PMPI_Cart_rank;
__typeof__(MPI_Cart_coords) PMPI_Cart_coords;
__typeof__(MPI_Cart_shift) PMPI_Cart_shift;
__typeof__(MPI_Dims_create) PMPI_Dims_create;
__typeof__(MPI_Graph_create) PMPI_Graph_create;
__typeof__(MPI_Graph_map) PMPI_Graph_map;
__typeof__(MPI_Graphdims_get) PMPI_Graphdims_get;
__typeof__(MPI_Graph_get) PMPI_Graph_get;
__typeof__(MPI_Graph_neighbors_count) PMPI_Graph_neighbors_count;
__typeof__(MPI_Graph_neighbors) PMPI_Graph_neighbors;
__typeof__(MPI_Dist_graph_create) PMPI_Dist_graph_create;
__typeof__(MPI_Dist_graph_create_adjacent) PMPI_Dist_graph_create_adjacent;
__typeof__(MPI_Dist_graph_neighbors_count) PMPI_Dist_graph_neighbors_count;
__typeof__(MPI_Dist_graph_neighbors) PMPI_Dist_graph_neighbors;
__typeof__(MPI_Topo_test) PMPI_Topo_test;
__typeof__(MPI_Info_create) PMPI_Info_create;
__typeof__(MPI_Info_create_env) PMPI_Info_create_env;
__typeof__(MPI_Info_dup) PMPI_Info_dup;
__typeof__(MPI_Info_free) PMPI_Info_free;
__typeof__(MPI_Info_set) PMPI_Info_set;
__typeof__(MPI_Info_delete) PMPI_Info_delete;
__typeof__(MPI_Info_get) PMPI_Info_get;
__typeof__(MPI_Info_get_string) PMPI_Info_get_string;
__typeof__(MPI_Info_get_valuelen) PMPI_Info_get_valuelen;
__typeof__(MPI_Info_get_nkeys) PMPI_Info_get_nkeys;
__typeof__(MPI_Info_get_nthkey) PMPI_Info_get_nthkey;
__typeof__(MPI_Comm_create_errhandler) PMPI_Comm_create_errhandler;
__typeof__(MPI_Comm_set_errhandler) PMPI_Comm_set_errhandler;
__typeof__(MPI_Comm_get_errhandler) PMPI_Comm_get_errhandler;
__typeof__(MPI_Comm_call_errhandler) PMPI_Comm_call_errhandler;
__typeof__(MPI_Win_create_errhandler) PMPI_Win_create_errhandler;
__typeof__(MPI_Win_set_errhandler) PMPI_Win_set_errhandler;
__typeof__(MPI_Win_get_errhandler) PMPI_Win_get_errhandler;
__typeof__(MPI_Win_call_errhandler) PMPI_Win_call_errhandler;
__typeof__(MPI_File_create_errhandler) PMPI_File_create_errhandler;
__typeof__(MPI_File_set_errhandler) PMPI_File_set_errhandler;
__typeof__(MPI_File_get_errhandler) PMPI_File_get_errhandler;
__typeof__(MPI_File_call_errhandler) PMPI_File_call_errhandler;
__typeof__(MPI_Session_create_errhandler) PMPI_Session_create_errhandler;
__typeof__(MPI_Session_set_errhandler) PMPI_Session_set_errhandler;
__typeof__(MPI_Session_get_errhandler) PMPI_Session_get_errhandler;
__typeof__(MPI_Session_call_errhandler) PMPI_Session_call_errhandler;
__typeof__(MPI_Errhandler_free) PMPI_Errhandler_free;
__typeof__(MPI_Error_class) PMPI_Error_class;
__typeof__(MPI_Error_string) PMPI_Error_string;
__typeof__(MPI_Add_error_class) PMPI_Add_error_class;
__typeof__(MPI_Add_error_code) PMPI_Add_error_code;
__typeof__(MPI_Add_error_string) PMPI_Add_error_string;
__typeof__(MPIX_Delete_error_class) PMPIX_Delete_error_class;
__typeof__(MPIX_Delete_error_code) PMPIX_Delete_error_code;
__typeof__(MPIX_Delete_error_string) PMPIX_Delete_error_string;
__typeof__(MPI_Errhandler_create) PMPI_Errhandler_create;
__typeof__(MPI_Errhandler_set) PMPI_Errhandler_set;
__typeof__(MPI_Errhandler_get) PMPI_Errhandler_get;
__typeof__(MPI_Win_create) PMPI_Win_create;
__typeof__(MPI_Win_create_c) PMPI_Win_create_c;
__typeof__(MPI_Win_allocate) PMPI_Win_allocate;
__typeof__(MPI_Win_allocate_c) PMPI_Win_allocate_c;
__typeof__(MPI_Win_allocate_shared) PMPI_Win_allocate_shared;
__typeof__(MPI_Win_allocate_shared_c) PMPI_Win_allocate_shared_c;
__typeof__(MPI_Win_create_dynamic) PMPI_Win_create_dynamic;
__typeof__(MPI_Win_shared_query) PMPI_Win_shared_query;
__typeof__(MPI_Win_shared_query_c) PMPI_Win_shared_query_c;
__typeof__(MPI_Win_attach) PMPI_Win_attach;
__typeof__(MPI_Win_detach) PMPI_Win_detach;
__typeof__(MPI_Win_free) PMPI_Win_free;
__typeof__(MPI_Win_get_group) PMPI_Win_get_group;
__typeof__(MPI_Win_set_info) PMPI_Win_set_info;
__typeof__(MPI_Win_get_info) PMPI_Win_get_info;
__typeof__(MPI_Put) PMPI_Put;
__typeof__(MPI_Put_c) PMPI_Put_c;
__typeof__(MPI_Rput) PMPI_Rput;
__typeof__(MPI_Rput_c) PMPI_Rput_c;
__typeof__(MPI_Get) PMPI_Get;
__typeof__(MPI_Get_c) PMPI_Get_c;
__typeof__(MPI_Rget) PMPI_Rget;
__typeof__(MPI_Rget_c) PMPI_Rget_c;
__typeof__(MPI_Accumulate) PMPI_Accumulate;
__typeof__(MPI_Accumulate_c) PMPI_Accumulate_c;
__typeof__(MPI_Raccumulate) PMPI_Raccumulate;
__typeof__(MPI_Raccumulate_c) PMPI_Raccumulate_c;
__typeof__(MPI_Get_accumulate) PMPI_Get_accumulate;
__typeof__(MPI_Get_accumulate_c) PMPI_Get_accumulate_c;
__typeof__(MPI_Rget_accumulate) PMPI_Rget_accumulate;
__typeof__(MPI_Rget_accumulate_c) PMPI_Rget_accumulate_c;
__typeof__(MPI_Fetch_and_op) PMPI_Fetch_and_op;
__typeof__(MPI_Compare_and_swap) PMPI_Compare_and_swap;
__typeof__(MPI_Win_fence) PMPI_Win_fence;
__typeof__(MPI_Win_post) PMPI_Win_post;
__typeof__(MPI_Win_start) PMPI_Win_start;
__typeof__(MPI_Win_complete) PMPI_Win_complete;
__typeof__(MPI_Win_wait) PMPI_Win_wait;
__typeof__(MPI_Win_test) PMPI_Win_test;
__typeof__(MPI_Win_lock) PMPI_Win_lock;
__typeof__(MPI_Win_unlock) PMPI_Win_unlock;
__typeof__(MPI_Win_lock_all) PMPI_Win_lock_all;
__typeof__(MPI_Win_unlock_all) PMPI_Win_unlock_all;
__typeof__(MPI_Win_flush) PMPI_Win_flush;
__typeof__(MPI_Win_flush_all) PMPI_Win_flush_all;
__typeof__(MPI_Win_flush_local) PMPI_Win_flush_local;
__typeof__(MPI_Win_flush_local_all) PMPI_Win_flush_local_all;
__typeof__(MPI_Win_sync) PMPI_Win_sync;
__typeof__(MPI_File_open) PMPI_File_open;
__typeof__(MPI_File_close) PMPI_File_close;
__typeof__(MPI_File_delete) PMPI_File_delete;
__typeof__(MPI_File_set_size) PMPI_File_set_size;
__typeof__(MPI_File_preallocate) PMPI_File_preallocate;
__typeof__(MPI_File_get_size) PMPI_File_get_size;
__typeof__(MPI_File_get_group) PMPI_File_get_group;
__typeof__(MPI_File_get_amode) PMPI_File_get_amode;
__typeof__(MPI_File_set_info) PMPI_File_set_info;
__typeof__(MPI_File_get_info) PMPI_File_get_info;
__typeof__(MPI_File_set_view) PMPI_File_set_view;
__typeof__(MPI_File_get_view) PMPI_File_get_view;
__typeof__(MPI_File_get_type_extent) PMPI_File_get_type_extent;
__typeof__(MPI_File_get_type_extent_c) PMPI_File_get_type_extent_c;
__typeof__(MPI_File_set_atomicity) PMPI_File_set_atomicity;
__typeof__(MPI_File_get_atomicity) PMPI_File_get_atomicity;
__typeof__(MPI_File_sync) PMPI_File_sync;
__typeof__(MPI_File_seek) PMPI_File_seek;
__typeof__(MPI_File_seek_shared) PMPI_File_seek_shared;
__typeof__(MPI_File_get_position) PMPI_File_get_position;
__typeof__(MPI_File_get_position_shared) PMPI_File_get_position_shared;
__typeof__(MPI_File_get_byte_offset) PMPI_File_get_byte_offset;
__typeof__(MPI_File_read) PMPI_File_read;
__typeof__(MPI_File_read_c) PMPI_File_read_c;
__typeof__(MPI_File_read_all) PMPI_File_read_all;
__typeof__(MPI_File_read_all_c) PMPI_File_read_all_c;
__typeof__(MPI_File_read_shared) PMPI_File_read_shared;
__typeof__(MPI_File_read_shared_c) PMPI_File_read_shared_c;
__typeof__(MPI_File_read_ordered) PMPI_File_read_ordered;
__typeof__(MPI_File_read_ordered_c) PMPI_File_read_ordered_c;
__typeof__(MPI_File_read_at) PMPI_File_read_at;
__typeof__(MPI_File_read_at_c) PMPI_File_read_at_c;
__typeof__(MPI_File_read_at_all) PMPI_File_read_at_all;
__typeof__(MPI_File_read_at_all_c) PMPI_File_read_at_all_c;
__typeof__(MPI_File_iread) PMPI_File_iread;
__typeof__(MPI_File_iread_c) PMPI_File_iread_c;
__typeof__(MPI_File_iread_all) PMPI_File_iread_all;
__typeof__(MPI_File_iread_all_c) PMPI_File_iread_all_c;
__typeof__(MPI_File_iread_shared) PMPI_File_iread_shared;
__typeof__(MPI_File_iread_shared_c) PMPI_File_iread_shared_c;
__typeof__(MPI_File_iread_at) PMPI_File_iread_at;
__typeof__(MPI_File_iread_at_c) PMPI_File_iread_at_c;
__typeof__(MPI_File_iread_at_all) PMPI_File_iread_at_all;
__typeof__(MPI_File_iread_at_all_c) PMPI_File_iread_at_all_c;
__typeof__(MPI_File_read_all_begin) PMPI_File_read_all_begin;
__typeof__(MPI_File_read_all_begin_c) PMPI_File_read_all_begin_c;
__typeof__(MPI_File_read_all_end) PMPI_File_read_all_end;
__typeof__(MPI_File_read_ordered_begin) PMPI_File_read_ordered_begin;
__typeof__(MPI_File_read_ordered_begin_c) PMPI_File_read_ordered_begin_c;
__typeof__(MPI_File_read_ordered_end) PMPI_File_read_ordered_end;
__typeof__(MPI_File_read_at_all_begin) PMPI_File_read_at_all_begin;
__typeof__(MPI_File_read_at_all_begin_c) PMPI_File_read_at_all_begin_c;
__typeof__(MPI_File_read_at_all_end) PMPI_File_read_at_all_end;
__typeof__(MPI_File_write) PMPI_File_write;
__typeof__(MPI_File_write_c) PMPI_File_write_c;
__typeof__(MPI_File_write_all) PMPI_File_write_all;
__typeof__(MPI_File_write_all_c) PMPI_File_write_all_c;
__typeof__(MPI_File_write_shared) PMPI_File_write_shared;
__typeof__(MPI_File_write_shared_c) PMPI_File_write_shared_c;
__typeof__(MPI_File_write_ordered) PMPI_File_write_ordered;
__typeof__(MPI_File_write_ordered_c) PMPI_File_write_ordered_c;
__typeof__(MPI_File_write_at) PMPI_File_write_at;
__typeof__(MPI_File_write_at_c) PMPI_File_write_at_c;
__typeof__(MPI_File_write_at_all) PMPI_File_write_at_all;
__typeof__(MPI_File_write_at_all_c) PMPI_File_write_at_all_c;
__typeof__(MPI_File_iwrite) PMPI_File_iwrite;
__typeof__(MPI_File_iwrite_c) PMPI_File_iwrite_c;
__typeof__(MPI_File_iwrite_all) PMPI_File_iwrite_all;
__typeof__(MPI_File_iwrite_all_c) PMPI_File_iwrite_all_c;
__typeof__(MPI_File_iwrite_shared) PMPI_File_iwrite_shared;
__typeof__(MPI_File_iwrite_shared_c) PMPI_File_iwrite_shared_c;
__typeof__(MPI_File_iwrite_at) PMPI_File_iwrite_at;
__typeof__(MPI_File_iwrite_at_c) PMPI_File_iwrite_at_c;
__typeof__(MPI_File_iwrite_at_all) PMPI_File_iwrite_at_all;
__typeof__(MPI_File_iwrite_at_all_c) PMPI_File_iwrite_at_all_c;
__typeof__(MPI_File_write_all_begin) PMPI_File_write_all_begin;
__typeof__(MPI_File_write_all_begin_c) PMPI_File_write_all_begin_c;
__typeof__(MPI_File_write_all_end) PMPI_File_write_all_end;
__typeof__(MPI_File_write_ordered_begin) PMPI_File_write_ordered_begin;
__typeof__(MPI_File_write_ordered_begin_c) PMPI_File_write_ordered_begin_c;
__typeof__(MPI_File_write_ordered_end) PMPI_File_write_ordered_end;
__typeof__(MPI_File_write_at_all_begin) PMPI_File_write_at_all_begin;
__typeof__(MPI_File_write_at_all_begin_c) PMPI_File_write_at_all_begin_c;
__typeof__(MPI_File_write_at_all_end) PMPI_File_write_at_all_end;
__typeof__(MPI_File_c2f) PMPI_File_c2f;
__typeof__(MPI_File_f2c) PMPI_File_f2c;
__typeof__(MPI_Comm_get_parent) PMPI_Comm_get_parent;
__typeof__(MPI_Comm_disconnect) PMPI_Comm_disconnect;
__typeof__(MPI_Comm_spawn) PMPI_Comm_spawn;
__typeof__(MPI_Comm_spawn_multiple) PMPI_Comm_spawn_multiple;
__typeof__(MPI_Open_port) PMPI_Open_port;
__typeof__(MPI_Close_port) PMPI_Close_port;
__typeof__(MPI_Comm_accept) PMPI_Comm_accept;
__typeof__(MPI_Comm_connect) PMPI_Comm_connect;
__typeof__(MPI_Comm_join) PMPI_Comm_join;
__typeof__(MPI_Publish_name) PMPI_Publish_name;
__typeof__(MPI_Unpublish_name) PMPI_Unpublish_name;
__typeof__(MPI_Lookup_name) PMPI_Lookup_name;
__typeof__(MPI_Register_datarep) PMPI_Register_datarep;
__typeof__(MPI_Register_datarep_c) PMPI_Register_datarep_c;
__typeof__(MPI_T_init_thread) PMPI_T_init_thread;
__typeof__(MPI_T_finalize) PMPI_T_finalize;
__typeof__(MPI_T_cvar_get_num) PMPI_T_cvar_get_num;
__typeof__(MPI_T_pvar_get_num) PMPI_T_pvar_get_num;
__typeof__(MPI_T_category_get_num) PMPI_T_category_get_num;
__typeof__(MPI_T_category_changed) PMPI_T_category_changed;
__typeof__(MPI_T_event_get_num) PMPI_T_event_get_num;
__typeof__(MPI_T_source_get_num) PMPI_T_source_get_num;
__typeof__(MPI_T_pvar_session_create) PMPI_T_pvar_session_create;
__typeof__(MPI_T_pvar_session_free) PMPI_T_pvar_session_free;
__typeof__(MPI_T_pvar_start) PMPI_T_pvar_start;
__typeof__(MPI_T_pvar_stop) PMPI_T_pvar_stop;
__typeof__(MPI_T_pvar_reset) PMPI_T_pvar_reset;
__typeof__(MPI_T_cvar_get_index) PMPI_T_cvar_get_index;
__typeof__(MPI_T_pvar_get_index) PMPI_T_pvar_get_index;
__typeof__(MPI_T_category_get_index) PMPI_T_category_get_index;
__typeof__(MPI_T_event_get_index) PMPI_T_event_get_index;
__typeof__(MPI_T_cvar_get_info) PMPI_T_cvar_get_info;
__typeof__(MPI_T_pvar_get_info) PMPI_T_pvar_get_info;
__typeof__(MPI_T_category_get_info) PMPI_T_category_get_info;
__typeof__(MPI_T_event_get_info) PMPI_T_event_get_info;
__typeof__(MPI_T_source_get_info) PMPI_T_source_get_info;
__typeof__(MPI_T_source_get_timestamp) PMPI_T_source_get_timestamp;
__typeof__(MPI_T_category_get_categories) PMPI_T_category_get_categories;
__typeof__(MPI_T_category_get_cvars) PMPI_T_category_get_cvars;
__typeof__(MPI_T_category_get_pvars) PMPI_T_category_get_pvars;
__typeof__(MPI_T_category_get_events) PMPI_T_category_get_events;
__typeof__(MPI_T_category_get_num_events) PMPI_T_category_get_num_events;
__typeof__(MPI_T_cvar_handle_alloc) PMPI_T_cvar_handle_alloc;
__typeof__(MPI_T_pvar_handle_alloc) PMPI_T_pvar_handle_alloc;
__typeof__(MPI_T_event_handle_alloc) PMPI_T_event_handle_alloc;
__typeof__(MPI_T_enum_get_info) PMPI_T_enum_get_info;
__typeof__(MPI_T_enum_get_item) PMPI_T_enum_get_item;
__typeof__(MPI_T_cvar_read) PMPI_T_cvar_read;
__typeof__(MPI_T_cvar_write) PMPI_T_cvar_write;
__typeof__(MPI_T_cvar_handle_free) PMPI_T_cvar_handle_free;
__typeof__(MPI_T_pvar_read) PMPI_T_pvar_read;
__typeof__(MPI_T_pvar_readreset) PMPI_T_pvar_readreset;
__typeof__(MPI_T_pvar_write) PMPI_T_pvar_write;
__typeof__(MPI_T_pvar_handle_free) PMPI_T_pvar_handle_free;
__typeof__(MPI_T_event_register_callback) PMPI_T_event_register_callback;
__typeof__(MPI_T_event_callback_set_info) PMPI_T_event_callback_set_info;
__typeof__(MPI_T_event_callback_get_info) PMPI_T_event_callback_get_info;
__typeof__(MPI_T_event_handle_set_info) PMPI_T_event_handle_set_info;
__typeof__(MPI_T_event_handle_get_info) PMPI_T_event_handle_get_info;
__typeof__(MPI_T_event_set_dropped_handler) PMPI_T_event_set_dropped_handler;
__typeof__(MPI_T_event_handle_free) PMPI_T_event_handle_free;
__typeof__(MPI_T_event_read) PMPI_T_event_read;
__typeof__(MPI_T_event_copy) PMPI_T_event_copy;
__typeof__(MPI_T_event_get_source) PMPI_T_event_get_source;
__typeof__(MPI_T_event_get_timestamp) PMPI_T_event_get_timestamp;

#ifdef __cplusplus
}
#endif

#endif
