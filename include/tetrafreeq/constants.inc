! The constants and the structs of tetrafreeq.h, which documents them. Written by tools/bindings.py. Do not edit.
! The defaults are the library's, so tfq_options(threads=2) is a whole set of options.
module tetrafreeq_types
    use, intrinsic :: iso_c_binding, only: &
        c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_null_char, c_null_funptr, c_null_ptr, c_ptr
    implicit none
    private :: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_null_char, c_null_funptr, c_null_ptr, c_ptr

    integer, parameter :: TFQ_VERSION_MAJOR = 0
    integer, parameter :: TFQ_VERSION_MINOR = 2
    integer, parameter :: TFQ_VERSION_PATCH = 0
    integer, parameter :: TFQ_OK = 0
    integer, parameter :: TFQ_NULL_POINTER = 1
    integer, parameter :: TFQ_BAD_ARGUMENT = 2
    integer, parameter :: TFQ_BAD_OPTION = 3
    integer, parameter :: TFQ_BAD_DEGREE = 4
    integer, parameter :: TFQ_BAD_INDEX = 5
    integer, parameter :: TFQ_NOT_FINITE = 6
    integer, parameter :: TFQ_CAPACITY_TOO_SMALL = 7
    integer, parameter :: TFQ_TOO_LARGE = 8
    integer, parameter :: TFQ_OPEN_SURFACE = 9
    integer, parameter :: TFQ_NO_VOLUME = 10
    integer, parameter :: TFQ_SELF_INTERSECTION = 11
    integer, parameter :: TFQ_NOT_STAR_SHAPED = 12
    integer, parameter :: TFQ_NO_RULE = 13
    integer, parameter :: TFQ_CANCELLED = 14
    integer, parameter :: TFQ_OUT_OF_MEMORY = 15
    integer, parameter :: TFQ_SOME_FAILED = 16
    integer, parameter :: TFQ_INTERNAL = 17
    integer, parameter :: TFQ_CANNOT_ACCESS_FILE = 18
    integer, parameter :: TFQ_BAD_FILE = 19
    integer, parameter :: TFQ_MOVED_TOO_FAR = 20
    integer, parameter :: TFQ_ROW_MAJOR = 0
    integer, parameter :: TFQ_COLUMN_MAJOR = 1
    integer, parameter :: TFQ_SPACE_TOTAL = 0
    integer, parameter :: TFQ_SPACE_TENSOR = 1
    integer, parameter :: TFQ_CANDIDATES_CHORDS = 0
    integer, parameter :: TFQ_CANDIDATES_HALTON = 1
    integer, parameter :: TFQ_CANDIDATES_GRID = 2
    integer, parameter :: TFQ_CANDIDATES_RANDOM = 3
    integer, parameter :: TFQ_EXTRACTION_DEVIATION_MAXIMIZATION = 0
    integer, parameter :: TFQ_EXTRACTION_LAWSON_HANSON = 1
    integer, parameter :: TFQ_EXTRACTION_PIVOTED_QR = 2
    integer, parameter :: TFQ_INSTRUCTION_SET_BEST = 0
    integer, parameter :: TFQ_INSTRUCTION_SET_PORTABLE = 1
    integer, parameter :: TFQ_INSTRUCTION_SET_AVX2 = 2
    integer, parameter :: TFQ_INSTRUCTION_SET_AVX512 = 3
    integer, parameter :: TFQ_INSTRUCTION_SET_NEON = 4
    integer, parameter :: TFQ_KIND_DEFAULT = 0
    integer, parameter :: TFQ_KIND_COMPACT = 1
    integer, parameter :: TFQ_KIND_BOX = 2
    integer, parameter :: TFQ_MAX_DEGREE = 20
    integer, parameter :: TFQ_MAX_TENSOR_DEGREE = 10
    integer, parameter :: TFQ_MAX_COMPOSITE_DEGREE = 100
    integer, parameter :: TFQ_MAX_FACES = 20000000
    integer, parameter :: TFQ_MAX_CORNERS = 200000000
    integer, parameter :: TFQ_MAX_COMPOSITE_NODES = 1000000000
    integer, parameter :: TFQ_MAX_COUNT = 2147483647
    integer, parameter :: TFQ_MAX_EFFORT = 10
    integer, parameter :: TFQ_MAX_ROUNDS = 16
    integer, parameter :: TFQ_MESSAGE_SIZE = 512
    integer, parameter :: TFQ_UNKNOWN_CELL = -2
    integer, parameter :: TFQ_EDGE_KIND_GAUSS = 0
    integer, parameter :: TFQ_EDGE_KIND_LOBATTO = 1
    integer, parameter :: TFQ_MAX_GRID_CELLS = 2000000000
    integer, parameter :: TFQ_CELL_STATE_OUTSIDE = 0
    integer, parameter :: TFQ_CELL_STATE_INSIDE = 1
    integer, parameter :: TFQ_CELL_STATE_CUT = 2
    integer(c_int64_t), parameter :: TFQ_MAX_FILE_SIZE = 4294967296_c_int64_t
    integer, parameter :: TFQ_TYPE_FLOAT64 = 0
    integer, parameter :: TFQ_TYPE_FLOAT32 = 1
    integer, parameter :: TFQ_TYPE_INT8 = 2
    integer, parameter :: TFQ_TYPE_UINT8 = 3
    integer, parameter :: TFQ_TYPE_INT16 = 4
    integer, parameter :: TFQ_TYPE_UINT16 = 5
    integer, parameter :: TFQ_TYPE_INT32 = 6
    integer, parameter :: TFQ_TYPE_UINT32 = 7
    integer, parameter :: TFQ_TYPE_INT64 = 8
    integer, parameter :: TFQ_TYPE_UINT64 = 9
    integer, parameter :: TFQ_TYPE_BOOL = 10
    integer, parameter :: TFQ_TYPE_TEXT = 11
    integer, parameter :: TFQ_TYPE_GRID = 12

    type, bind(c) :: tfq_options
        integer(c_int64_t) :: size = 0
        integer(c_int32_t) :: index_base = 0
        integer(c_int32_t) :: layout = TFQ_ROW_MAJOR
        integer(c_int32_t) :: candidates = TFQ_CANDIDATES_CHORDS
        integer(c_int32_t) :: extraction = TFQ_EXTRACTION_DEVIATION_MAXIMIZATION
        integer(c_int32_t) :: max_rounds = TFQ_MAX_ROUNDS
        integer(c_int32_t) :: effort = 3
        integer(c_int32_t) :: threads = 1
        integer(c_int32_t) :: instruction_set = TFQ_INSTRUCTION_SET_BEST
        integer(c_int64_t) :: initial_points = 0
        integer(c_int64_t) :: seed = 0
        real(c_double) :: growth = 4
        real(c_double) :: tolerance = 1e-14_c_double
        type(c_funptr) :: progress = c_null_funptr
        type(c_funptr) :: receive_candidates = c_null_funptr
        type(c_ptr) :: user_data = c_null_ptr
        real(c_double) :: flatness = 0
        real(c_double) :: mend = 5e-3_c_double
        integer(c_int32_t) :: space = TFQ_SPACE_TOTAL
        integer(c_int32_t) :: axis_degrees(3) = [integer(c_int32_t) :: -1, -1, -1]
        type(c_ptr) :: workspace = c_null_ptr
        real(c_double) :: uncertainty = -1_c_double
    end type

    type, bind(c) :: tfq_round
        integer(c_int64_t) :: points_tried = 0
        integer(c_int64_t) :: points_inside = 0
        integer(c_int64_t) :: iterations = 0
        real(c_double) :: residual = 0
    end type

    type, bind(c) :: tfq_report
        integer(c_int64_t) :: size = 0
        integer(c_int32_t) :: status = 0
        integer(c_int32_t) :: round_count = 0
        real(c_double) :: residual = 0
        real(c_double) :: volume = 0
        integer(c_int64_t) :: needed_capacity = 0
        integer(c_int64_t) :: failed_count = 0
        integer(c_int64_t) :: first_failed = -1
        type(tfq_round) :: rounds(TFQ_MAX_ROUNDS)
        character(kind=c_char) :: message(TFQ_MESSAGE_SIZE) = c_null_char
        real(c_double) :: mended = 0
        integer(c_int64_t) :: assumed_cavities = 0
    end type

    type, bind(c) :: tfq_properties
        integer(c_int64_t) :: size = 0
        real(c_double) :: volume = 0
        real(c_double) :: area = 0
        real(c_double) :: diameter = 0
        real(c_double) :: centroid(3) = 0
        real(c_double) :: inertia(3, 3) = 0
        real(c_double) :: low(3) = 0
        real(c_double) :: high(3) = 0
    end type

    abstract interface
        integer(c_int32_t) function tfq_progress_callback(done, user_data) bind(c)
            import
            real(c_double), value :: done
            type(c_ptr), value :: user_data
        end function

        subroutine tfq_candidates_callback(points, count, user_data) bind(c)
            import
            integer(c_int64_t), value :: count
            type(c_ptr), value :: user_data
            real(c_double), intent(in) :: points(3, count)
        end subroutine
    end interface
end module
