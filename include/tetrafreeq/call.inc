! How the module tetrafreeq uses tfq_call: put each argument, run the function, get each array of its result.
! Each step does nothing once the call has failed, so a procedure reads as a plain list of steps.
! Nothing here is for users.
module tetrafreeq_call
    use, intrinsic :: iso_c_binding
    use tetrafreeq_types
    use tetrafreeq_c, only: tfq_array, tfq_call, tfq_result_copy, tfq_result_free, tfq_result_view
    implicit none

    ! Default integers have 64 bits under some compiler options.
    integer, parameter :: INTEGER_TYPE = merge(TFQ_TYPE_INT32, TFQ_TYPE_INT64, storage_size(0) == 32)
    ! No function has more arguments that are one number.
    integer, parameter :: MOST_NUMBERS = 8

    ! One call. A variable of this type must be a target, and so must the arrays that are put, until it has run.
    type :: request
        integer(c_int32_t) :: status = TFQ_OK
        type(tfq_options) :: options
        type(tfq_report) :: report
        type(tfq_array), allocatable :: arguments(:)
        ! For each argument its name, its label and, if it is a text, that text. Each ends with a zero.
        character(:, c_char), allocatable :: texts
        integer(c_int64_t) :: numbers(MOST_NUMBERS) = 0
        integer :: number_count = 0
        ! A copy of an argument of rank 3, since the library takes only two strides.
        real(c_double), allocatable :: packed(:, :, :)
        type(c_ptr) :: result = c_null_ptr
    end type

    ! A name from a file.
    type :: tfq_name
        character(:), allocatable :: text
    end type

    interface put
        module procedure put_integer, put_truth, put_text, put_integers, put_integer_columns, put_reals, put_points
    end interface

    ! Columns that are longer than the array's end with zeros.
    interface get
        module procedure get_integers, get_integer_columns, get_truths, get_reals, get_points, get_names
    end interface

    ! As get, into an array that has its shape already.
    interface fill
        module procedure fill_reals, fill_points
    end interface

contains

    subroutine start(job, options)
        type(request), intent(inout) :: job
        type(tfq_options), intent(in), optional :: options
        if (present(options)) job%options = options
        job%options%size = c_sizeof(job%options)
        job%options%index_base = 1
        job%options%layout = TFQ_ROW_MAJOR
        job%report%size = c_sizeof(job%report)
        allocate (job%arguments(0))
        job%texts = ''
    end subroutine

    subroutine finish(job, status, report)
        type(request), intent(inout) :: job
        integer, intent(out) :: status
        type(tfq_report), intent(out), optional :: report
        call tfq_result_free(job%result)
        status = job%status
        if (.not. present(report)) return
        report = job%report
        report%status = job%status
    end subroutine

    ! Where some cells of a mesh failed, the results of the others are still wanted.
    logical function ok(job)
        type(request), intent(in) :: job
        ok = job%status == TFQ_OK .or. job%status == TFQ_SOME_FAILED
    end function

    ! Each # of the message stands for the next of the numbers.
    subroutine refuse(job, status, message, numbers)
        type(request), intent(inout) :: job
        integer, intent(in) :: status
        character(*), intent(in) :: message
        integer, intent(in), optional :: numbers(:)
        character(TFQ_MESSAGE_SIZE - 1) :: text
        character(20) :: digits
        integer :: i, place
        if (.not. ok(job)) return
        text = message
        if (present(numbers)) then
            do i = 1, size(numbers)
                place = index(text, '#')
                write (digits, '(i0)') numbers(i)
                text = text(:place - 1)//trim(digits)//text(place + 1:len_trim(text))
            end do
        end if
        job%status = narrow(status)
        job%report%message = c_null_char
        job%report%message(:len_trim(text)) = [(text(i:i), i=1, len_trim(text))]
    end subroutine

    subroutine check_allocation(job, stat)
        type(request), intent(inout) :: job
        integer, intent(in) :: stat
        if (stat /= 0) call refuse(job, TFQ_OUT_OF_MEMORY, 'an array could not be allocated')
    end subroutine

    subroutine check_rows(job, name, rows, allowed)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        integer, intent(in) :: rows, allowed(:)
        if (any(rows == allowed)) return
        call refuse(job, TFQ_BAD_ARGUMENT, 'the first extent of '//name//' is #; it must be #'// &
                    repeat(', or # in the plane', size(allowed) - 1), [rows, allowed])
    end subroutine

    ! A value out of range must stay a bad one.
    elemental integer(c_int32_t) function narrow(number)
        integer, intent(in) :: number
        narrow = int(max(-int(huge(narrow)), min(number, int(huge(narrow)))), c_int32_t)
    end function

    ! The characters before the first zero.
    pure integer function text_length(characters)
        character(kind=c_char), intent(in) :: characters(*)
        text_length = 0
        do while (characters(text_length + 1) /= c_null_char)
            text_length = text_length + 1
        end do
    end function

    subroutine copy_text(address, text)
        type(c_ptr), intent(in) :: address
        character(:), allocatable, intent(out) :: text
        character(kind=c_char), pointer, contiguous :: characters(:)
        call c_f_pointer(address, characters, [TFQ_MESSAGE_SIZE])
        allocate (character(text_length(characters)) :: text)
        text(:) = transfer(characters(:len(text)), text)
    end subroutine

    ! ---- Arguments ----

    ! The library's rows are Fortran's columns, so extents(1) is the length of a row.
    subroutine add(job, name, item_type, address, extents, label)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        integer, intent(in) :: item_type
        type(c_ptr), intent(in) :: address
        integer(c_int64_t), intent(in) :: extents(:)
        character(*), intent(in), optional :: label
        type(tfq_array) :: array
        array = tfq_array(size=c_sizeof(array), type=item_type, data=address, rows=extents(size(extents)), &
                          columns=product(extents(:size(extents) - 1)))
        job%arguments = [job%arguments, array]
        job%texts = job%texts//name//c_null_char
        if (present(label)) job%texts = job%texts//label
        job%texts = job%texts//c_null_char
    end subroutine

    subroutine put_integer(job, name, number)
        type(request), intent(inout), target :: job
        character(*), intent(in) :: name
        integer, intent(in) :: number
        job%number_count = job%number_count + 1
        job%numbers(job%number_count) = number
        call add(job, name, TFQ_TYPE_INT64, c_loc(job%numbers(job%number_count)), [1_c_int64_t])
    end subroutine

    subroutine put_truth(job, name, truth)
        type(request), intent(inout), target :: job
        character(*), intent(in) :: name
        logical, intent(in) :: truth
        call put_integer(job, name, merge(1, 0, truth))
    end subroutine

    ! As in OPEN, blanks at the end do not count.
    subroutine put_text(job, name, text)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name, text
        call add(job, name, TFQ_TYPE_TEXT, c_null_ptr, [len_trim(text, c_int64_t)])
        job%texts = job%texts//trim(text)//c_null_char
    end subroutine

    ! Tells where the last argument lies, from its first item and the neighbours of that in the library's rows and columns.
    subroutine locate(job, item_bits, first, next_row, next_column)
        type(request), intent(inout) :: job
        integer, intent(in) :: item_bits
        type(c_ptr), intent(in) :: first, next_row, next_column
        associate (array => job%arguments(size(job%arguments)), start => transfer(first, 0_c_intptr_t))
            array%data = first
            array%row_stride = (transfer(next_row, 0_c_intptr_t) - start)/(item_bits/8)
            array%column_stride = (transfer(next_column, 0_c_intptr_t) - start)/(item_bits/8)
        end associate
    end subroutine

    subroutine put_integers(job, name, array)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        integer, intent(in), target :: array(:)
        integer(c_int64_t) :: second(1)
        call add(job, name, INTEGER_TYPE, c_null_ptr, shape(array, c_int64_t))
        second = min(shape(array, c_int64_t), 2_c_int64_t)
        if (any(second == 0)) return
        call locate(job, storage_size(array), c_loc(array(1)), c_loc(array(second(1))), c_loc(array(1)))
    end subroutine

    subroutine put_integer_columns(job, name, array)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        integer, intent(in), target :: array(:, :)
        integer(c_int64_t) :: second(2)
        call add(job, name, INTEGER_TYPE, c_null_ptr, shape(array, c_int64_t))
        second = min(shape(array, c_int64_t), 2_c_int64_t)
        if (any(second == 0)) return
        call locate(job, storage_size(array), c_loc(array(1, 1)), c_loc(array(1, second(2))), c_loc(array(second(1), 1)))
    end subroutine

    subroutine put_reals(job, name, array, label)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        real(c_double), intent(in), target :: array(:)
        character(*), intent(in), optional :: label
        integer(c_int64_t) :: second(1)
        call add(job, name, TFQ_TYPE_FLOAT64, c_null_ptr, shape(array, c_int64_t), label)
        second = min(shape(array, c_int64_t), 2_c_int64_t)
        if (any(second == 0)) return
        call locate(job, storage_size(array), c_loc(array(1)), c_loc(array(second(1))), c_loc(array(1)))
    end subroutine

    subroutine put_points(job, name, array, label)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        real(c_double), intent(in), target :: array(:, :)
        character(*), intent(in), optional :: label
        integer(c_int64_t) :: second(2)
        call add(job, name, TFQ_TYPE_FLOAT64, c_null_ptr, shape(array, c_int64_t), label)
        second = min(shape(array, c_int64_t), 2_c_int64_t)
        if (any(second == 0)) return
        call locate(job, storage_size(array), c_loc(array(1, 1)), c_loc(array(1, second(2))), c_loc(array(second(1), 1)))
    end subroutine

    subroutine run(job, name)
        type(request), intent(inout), target :: job
        character(*), intent(in) :: name
        character(kind=c_char), target :: texts(len(job%texts))
        integer :: i, place
        if (.not. ok(job)) return
        texts = transfer(job%texts, texts)
        place = 1
        do i = 1, size(job%arguments)
            associate (array => job%arguments(i))
                call next_text(array%name, text_length(texts(place:)))
                call next_text(array%label, text_length(texts(place:)))
                if (array%type == TFQ_TYPE_TEXT) call next_text(array%data, int(array%rows))
            end associate
        end do
        job%status = tfq_call(name//c_null_char, job%arguments, size(job%arguments, kind=c_int64_t), &
                              c_loc(job%options), job%result, c_loc(job%report))
    contains
        subroutine next_text(address, length)
            type(c_ptr), intent(inout) :: address
            integer, intent(in) :: length
            if (length > 0) address = c_loc(texts(place))
            place = place + length + 1
        end subroutine
    end subroutine

    ! ---- Results ----

    ! The extents of an array in Fortran's order, the first at least `least`. They are 0 if there is no such array.
    function extents_of(job, name, least) result(extents)
        type(request), intent(in) :: job
        character(*), intent(in) :: name
        integer, intent(in), optional :: least
        integer(c_int64_t) :: extents(2)
        type(tfq_array) :: view
        view%size = c_sizeof(view)
        extents = 0
        if (tfq_result_view(job%result, name//c_null_char, view) == TFQ_OK) extents = [view%columns, view%rows]
        if (present(least)) extents(1) = max(extents(1), int(least, c_int64_t))
    end function

    ! Copies an array to an address, with its columns `stride` apart, or packed if that is 0.
    subroutine copy(job, name, item_type, address, stride)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        integer, intent(in) :: item_type, stride
        type(c_ptr), intent(in) :: address
        character(kind=c_char), target :: c_name(len(name) + 1)
        type(tfq_array) :: view
        integer :: status
        c_name = transfer(name//c_null_char, c_name)
        view%size = c_sizeof(view)
        status = tfq_result_view(job%result, c_name, view)
        view = tfq_array(view%size, c_loc(c_name), item_type, address, view%rows, view%columns, stride, min(stride, 1))
        if (status == TFQ_OK) status = tfq_result_copy(job%result, view)
        if (status /= TFQ_OK) call refuse(job, status, name//' has numbers beyond a default integer')
    end subroutine

    subroutine get_integers(job, name, array)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        integer, allocatable, intent(out), target :: array(:)
        integer :: stat
        if (.not. ok(job)) return
        allocate (array(product(extents_of(job, name))), stat=stat)
        call check_allocation(job, stat)
        if (stat /= 0) return
        if (size(array, kind=c_int64_t) > 0) call copy(job, name, INTEGER_TYPE, c_loc(array(1)), 0)
    end subroutine

    subroutine get_integer_columns(job, name, array, rows)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        integer, allocatable, intent(out), target :: array(:, :)
        integer, intent(in), optional :: rows
        integer(c_int64_t) :: extents(2)
        integer :: stat
        if (.not. ok(job)) return
        extents = extents_of(job, name, rows)
        allocate (array(extents(1), extents(2)), source=0, stat=stat)
        call check_allocation(job, stat)
        if (stat == 0 .and. all(extents > 0)) call copy(job, name, INTEGER_TYPE, c_loc(array(1, 1)), size(array, 1))
    end subroutine

    subroutine get_reals(job, name, array)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        real(c_double), allocatable, intent(out), target :: array(:)
        integer :: stat
        if (.not. ok(job)) return
        allocate (array(product(extents_of(job, name))), stat=stat)
        call check_allocation(job, stat)
        if (stat /= 0) return
        if (size(array, kind=c_int64_t) > 0) call copy(job, name, TFQ_TYPE_FLOAT64, c_loc(array(1)), 0)
    end subroutine

    subroutine get_points(job, name, array, rows)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        real(c_double), allocatable, intent(out), target :: array(:, :)
        integer, intent(in), optional :: rows
        integer(c_int64_t) :: extents(2)
        integer :: stat
        if (.not. ok(job)) return
        extents = extents_of(job, name, rows)
        allocate (array(extents(1), extents(2)), source=0.0_c_double, stat=stat)
        call check_allocation(job, stat)
        if (stat == 0 .and. all(extents > 0)) call copy(job, name, TFQ_TYPE_FLOAT64, c_loc(array(1, 1)), size(array, 1))
    end subroutine

    subroutine get_truths(job, name, array)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        logical, allocatable, intent(out) :: array(:)
        integer, allocatable :: numbers(:)
        integer :: stat
        call get_integers(job, name, numbers)
        if (.not. ok(job)) return
        allocate (array(size(numbers)), stat=stat)
        call check_allocation(job, stat)
        if (stat == 0) array(:) = numbers /= 0
    end subroutine

    ! The library gives one text, with a line for each name.
    subroutine get_names(job, name, names)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        type(tfq_name), allocatable, intent(out) :: names(:)
        character(kind=c_char), pointer, contiguous :: text(:)
        type(tfq_array) :: view
        integer(c_int64_t) :: first, last
        integer :: i, stat
        if (.not. ok(job)) return
        view%size = c_sizeof(view)
        if (tfq_result_view(job%result, name//c_null_char, view) /= TFQ_OK) return
        call c_f_pointer(view%data, text, [view%rows])
        allocate (names(count(text == c_new_line)), stat=stat)
        first = 1
        i = 0
        do last = 1, view%rows
            if (text(last) /= c_new_line .or. stat /= 0) cycle
            i = i + 1
            allocate (character(last - first) :: names(i)%text, stat=stat)
            if (stat == 0 .and. last > first) names(i)%text(:) = transfer(text(first:last - 1), names(i)%text)
            first = last + 1
        end do
        call check_allocation(job, stat)
    end subroutine

    subroutine fill_reals(job, name, array)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        real(c_double), intent(inout), contiguous, target :: array(:)
        if (ok(job) .and. size(array) > 0) call copy(job, name, TFQ_TYPE_FLOAT64, c_loc(array(1)), 0)
    end subroutine

    subroutine fill_points(job, name, array)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        real(c_double), intent(inout), contiguous, target :: array(:, :)
        integer(c_int64_t) :: extents(2)
        if (.not. ok(job)) return
        extents = extents_of(job, name)
        if (any(shape(array) < extents)) call refuse(job, TFQ_BAD_ARGUMENT, name//' must be # by #', int(extents))
        if (ok(job) .and. all(extents > 0)) call copy(job, name, TFQ_TYPE_FLOAT64, c_loc(array(1, 1)), size(array, 1))
    end subroutine

end module
