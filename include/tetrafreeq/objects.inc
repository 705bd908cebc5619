! The types that hold meshes, grids and fields, and the procedures that are not calls of tfq_call.
module tetrafreeq_objects
    use tetrafreeq_call
    implicit none

    ! What a file says of a mesh's cells, or of its faces.
    type :: file_labels
        integer, allocatable :: each(:), values(:)
        type(tfq_name), allocatable :: names(:)
    end type

    ! The arrays of indices that make a mesh curved.
    character(*), parameter :: CURVED_NAMES(6) = [character(18) :: 'element_offsets', 'element_nodes', &
                                                  'element_orders', 'cell_elements', 'face_elements', 'face_curve_offsets']
    type :: wide_indices
        integer(c_int64_t), allocatable :: items(:)
    end type

    ! A copy of a mesh. tfq_mesh_init and its like fill it. The library reads integers of this width in place, so
    ! a call on a few cells or faces does not pay for the others.
    type :: tfq_mesh
        private
        real(c_double), allocatable :: vertices(:, :)
        integer(c_int64_t), allocatable, dimension(:) :: face_offsets, face_vertices, cell_offsets, cell_faces
        integer(c_int64_t), allocatable, dimension(:) :: cell_numbers, face_numbers
        type(file_labels), allocatable :: labels(:)
        type(wide_indices), allocatable :: curved(:)
        real(c_double), allocatable :: face_curve_points(:, :)
        integer :: dimension = 3
    end type

    ! A grid that is prepared for the rules of one solid. tfq_cut_grid fills it, and tfq_grid_free ends it. A copy
    ! refers to the same grid: free only one of them.
    type :: tfq_grid
        private
        type(c_ptr) :: result = c_null_ptr
    end type

    ! A copy of values under a name. Make one by tfq_field(name, values), where values has an entry, or a column of
    ! components, for each cell, vertex or node.
    type :: tfq_field
        private
        character(:), allocatable :: name
        real(c_double), allocatable :: values(:, :)
    end type

    interface tfq_field; module procedure scalar_field, vector_field; end interface
    interface tfq_grid_free; module procedure for_grid_free; end interface
    interface tfq_grid_view; module procedure for_grid_view; end interface
    interface tfq_version; module procedure for_version; end interface
    interface tfq_version_number; module procedure for_version_number; end interface
    interface tfq_status_name; module procedure for_status_name; end interface
    interface tfq_workspace_new; module procedure for_workspace_new; end interface
    interface tfq_workspace_free; module procedure for_workspace_free; end interface

    ! The whole result of a call, which replaces what the object held only if all went well.
    interface deliver
        module procedure deliver_mesh, deliver_grid, deliver_properties
    end interface

contains

    function for_version() result(text)
        use tetrafreeq_c, only: c_version => tfq_version
        character(:), allocatable :: text
        call copy_text(c_version(), text)
    end function

    integer function for_version_number()
        use tetrafreeq_c, only: c_version_number => tfq_version_number
        for_version_number = c_version_number()
    end function

    function for_status_name(status) result(text)
        use tetrafreeq_c, only: c_status_name => tfq_status_name
        integer, intent(in) :: status
        character(:), allocatable :: text
        call copy_text(c_status_name(narrow(status)), text)
    end function

    ! The report's message as a string.
    pure function tfq_message(report) result(text)
        type(tfq_report), intent(in) :: report
        character(text_length(report%message)) :: text
        text = transfer(report%message(:len(text)), text)
    end function

    ! Memory to reuse from call to call, by one thread at a time: options%workspace = tfq_workspace_new().
    function for_workspace_new() result(workspace)
        use tetrafreeq_c, only: c_new => tfq_workspace_new
        type(c_ptr) :: workspace
        workspace = c_new()
    end function

    ! Frees a workspace, and leaves a null pointer in its place.
    subroutine for_workspace_free(workspace)
        use tetrafreeq_c, only: c_free => tfq_workspace_free
        type(c_ptr), intent(inout) :: workspace
        call c_free(workspace)
        workspace = c_null_ptr
    end subroutine

    ! A composite rule on tetrahedra may have more nodes than a default integer can count.
    subroutine check_node_count(job, simplices, degree)
        use tetrafreeq_c, only: c_size => tfq_tetrahedron_rule_size
        type(request), intent(inout) :: job
        integer, intent(in) :: simplices(:, :), degree
        if (size(simplices, 1) /= 4) return
        if (c_size(narrow(degree))*size(simplices, 2) >= huge(0)) then
            call refuse(job, TFQ_TOO_LARGE, 'the result may have more nodes than a default integer can count')
        end if
    end subroutine

    ! The plane has zeros for all that concerns z.
    subroutine deliver_properties(job, properties)
        type(request), intent(inout) :: job
        type(tfq_properties), intent(inout), target :: properties
        if (.not. ok(job)) return
        properties = tfq_properties(size=c_sizeof(properties))
        call copy(job, 'volume', TFQ_TYPE_FLOAT64, c_loc(properties%volume), 0)
        call copy(job, 'area', TFQ_TYPE_FLOAT64, c_loc(properties%area), 0)
        call copy(job, 'diameter', TFQ_TYPE_FLOAT64, c_loc(properties%diameter), 0)
        call fill(job, 'centroid', properties%centroid)
        call fill(job, 'inertia', properties%inertia)
        call fill(job, 'low', properties%low)
        call fill(job, 'high', properties%high)
    end subroutine

    ! ---- Meshes ----

    ! Copies a mesh for the calls on meshes. For face rules alone, the arrays of the cells may be empty.
    ! With dimension=2, it is a mesh in the plane z = 0, whose faces are edges.
    subroutine tfq_mesh_init(mesh, vertices, face_offsets, face_vertices, cell_offsets, cell_faces, status, report, &
                             dimension)
        type(tfq_mesh), intent(inout) :: mesh
        real(c_double), intent(in) :: vertices(:, :)
        integer, intent(in) :: face_offsets(:), face_vertices(:), cell_offsets(:), cell_faces(:)
        integer, intent(out) :: status
        type(tfq_report), intent(out), optional :: report
        integer, intent(in), optional :: dimension
        type(request) :: job
        type(tfq_mesh) :: new
        integer :: stat
        call start(job)
        call check_rows(job, 'vertices', size(vertices, 1), [3])
        call check_length('face_offsets', face_offsets, 'face_vertices', size(face_vertices))
        call check_length('cell_offsets', cell_offsets, 'cell_faces', size(cell_faces))
        allocate (new%vertices, source=vertices, stat=stat)
        call check_allocation(job, stat)
        call widen(job, face_offsets, new%face_offsets)
        call widen(job, face_vertices, new%face_vertices)
        call widen(job, cell_offsets, new%cell_offsets)
        call widen(job, cell_faces, new%cell_faces)
        if (present(dimension)) new%dimension = dimension
        if (ok(job)) call move_mesh(new, mesh)
        call finish(job, status, report)
    contains
        subroutine check_length(name, offsets, items_name, length)
            character(*), intent(in) :: name, items_name
            integer, intent(in) :: offsets(:), length
            if (size(offsets) == 0) return
            if (offsets(size(offsets)) - 1 <= length) return
            call refuse(job, TFQ_BAD_INDEX, name//' ends at #, but '//items_name//' has # entries', &
                        [offsets(size(offsets)), length])
        end subroutine
    end subroutine

    subroutine widen(job, numbers, wide)
        type(request), intent(inout) :: job
        integer, intent(in) :: numbers(:)
        integer(c_int64_t), allocatable, intent(out) :: wide(:)
        integer :: stat
        allocate (wide(size(numbers, kind=c_int64_t)), stat=stat)
        call check_allocation(job, stat)
        if (stat == 0) wide(:) = numbers
    end subroutine

    subroutine move_mesh(from, to)
        type(tfq_mesh), intent(inout) :: from, to
        call move_alloc(from%vertices, to%vertices)
        call move_alloc(from%face_offsets, to%face_offsets)
        call move_alloc(from%face_vertices, to%face_vertices)
        call move_alloc(from%cell_offsets, to%cell_offsets)
        call move_alloc(from%cell_faces, to%cell_faces)
        call move_alloc(from%cell_numbers, to%cell_numbers)
        call move_alloc(from%face_numbers, to%face_numbers)
        call move_alloc(from%labels, to%labels)
        call move_alloc(from%curved, to%curved)
        call move_alloc(from%face_curve_points, to%face_curve_points)
        to%dimension = from%dimension
    end subroutine

    logical function is_filled(job, mesh)
        type(request), intent(inout) :: job
        type(tfq_mesh), intent(in) :: mesh
        is_filled = allocated(mesh%vertices)
        if (.not. is_filled) call refuse(job, TFQ_BAD_ARGUMENT, 'the mesh is empty; fill it with tfq_mesh_init')
    end function

    subroutine put_mesh(job, mesh)
        type(request), intent(inout), target :: job
        type(tfq_mesh), intent(in), target :: mesh
        integer :: i
        if (.not. is_filled(job, mesh)) return
        call put(job, 'vertices', mesh%vertices)
        call put_wide('face_offsets', mesh%face_offsets)
        call put_wide('face_vertices', mesh%face_vertices)
        call put_wide('cell_offsets', mesh%cell_offsets)
        call put_wide('cell_faces', mesh%cell_faces)
        call put(job, 'dimension', mesh%dimension)
        if (.not. allocated(mesh%curved)) return
        do i = 1, size(CURVED_NAMES)
            call put_wide(trim(CURVED_NAMES(i)), mesh%curved(i)%items)
        end do
        call put(job, 'face_curve_points', mesh%face_curve_points)
    contains
        subroutine put_wide(name, wide)
            character(*), intent(in) :: name
            integer(c_int64_t), intent(in), target :: wide(:)
            type(c_ptr) :: address
            address = c_null_ptr
            if (size(wide, kind=c_int64_t) > 0) address = c_loc(wide(1))
            call add(job, name, TFQ_TYPE_INT64, address, shape(wide, c_int64_t))
        end subroutine
    end subroutine

    subroutine deliver_mesh(job, mesh)
        type(request), intent(inout) :: job
        type(tfq_mesh), intent(inout) :: mesh
        type(tfq_mesh), target :: new
        integer :: i
        call get(job, 'vertices', new%vertices, 3)
        call get_wide('face_offsets', new%face_offsets)
        call get_wide('face_vertices', new%face_vertices)
        call get_wide('cell_offsets', new%cell_offsets)
        call get_wide('cell_faces', new%cell_faces)
        call get_wide('cell_numbers', new%cell_numbers)
        call get_wide('face_numbers', new%face_numbers)
        if (any([extents_of(job, 'element_orders'), extents_of(job, 'face_curve_offsets')] > 0)) then
            allocate (new%curved(size(CURVED_NAMES)))
            do i = 1, size(CURVED_NAMES)
                call get_wide(trim(CURVED_NAMES(i)), new%curved(i)%items)
            end do
            call get(job, 'face_curve_points', new%face_curve_points, 3)
        end if
        if (any(extents_of(job, 'cell_labels') > 0)) then
            allocate (new%labels(2))
            call get_labels('cell', new%labels(1))
            call get_labels('face', new%labels(2))
        end if
        if (ok(job)) call copy(job, 'dimension', INTEGER_TYPE, c_loc(new%dimension), 0)
        if (ok(job)) call move_mesh(new, mesh)
    contains
        subroutine get_labels(item, labels)
            character(*), intent(in) :: item
            type(file_labels), intent(inout) :: labels
            call get(job, item//'_labels', labels%each)
            call get(job, item//'_label_values', labels%values)
            call get(job, item//'_label_names', labels%names)
        end subroutine

        subroutine get_wide(name, wide)
            character(*), intent(in) :: name
            integer(c_int64_t), allocatable, intent(out) :: wide(:)
            integer, allocatable :: numbers(:)
            call get(job, name, numbers)
            if (ok(job)) call widen(job, numbers, wide)
        end subroutine
    end subroutine

    ! Copies out the arrays of a mesh that are asked for. The numbers are those of C's tfq_mesh_numbers.
    subroutine tfq_mesh_arrays(mesh, status, vertices, face_offsets, face_vertices, cell_offsets, cell_faces, &
                               cell_numbers, face_numbers, report)
        type(tfq_mesh), intent(in) :: mesh
        integer, intent(out) :: status
        real(c_double), allocatable, intent(out), optional :: vertices(:, :)
        integer, allocatable, intent(out), optional :: face_offsets(:), face_vertices(:), cell_offsets(:), cell_faces(:)
        integer, allocatable, intent(out), optional :: cell_numbers(:), face_numbers(:)
        type(tfq_report), intent(out), optional :: report
        type(request) :: job
        integer(c_int64_t) :: i
        integer :: stat
        call start(job)
        if (is_filled(job, mesh)) then
            stat = 0
            if (present(vertices)) allocate (vertices, source=mesh%vertices, stat=stat)
            call check_allocation(job, stat)
            call copy_out(mesh%face_offsets, face_offsets)
            call copy_out(mesh%face_vertices, face_vertices)
            call copy_out(mesh%cell_offsets, cell_offsets)
            call copy_out(mesh%cell_faces, cell_faces)
            if (allocated(mesh%cell_numbers)) then
                call copy_out(mesh%cell_numbers, cell_numbers)
                call copy_out(mesh%face_numbers, face_numbers)
            else
                call copy_out([(i, i=1, size(mesh%cell_offsets, kind=c_int64_t) - 1)], cell_numbers)
                call copy_out([(i, i=1, size(mesh%face_offsets, kind=c_int64_t) - 1)], face_numbers)
            end if
        end if
        call finish(job, status, report)
    contains
        subroutine copy_out(numbers, wanted)
            integer(c_int64_t), intent(in) :: numbers(:)
            integer, allocatable, intent(inout), optional :: wanted(:)
            if (.not. present(wanted)) return
            allocate (wanted(size(numbers)), stat=stat)
            call check_allocation(job, stat)
            if (stat == 0) wanted(:) = int(numbers)
        end subroutine
    end subroutine

    ! Copies out what is asked for of the labels of a mesh that tfq_read_mesh filled.
    subroutine tfq_mesh_labels(mesh, status, cell_labels, cell_label_values, cell_label_names, face_labels, &
                               face_label_values, face_label_names, report)
        type(tfq_mesh), intent(in) :: mesh
        integer, intent(out) :: status
        integer, allocatable, intent(out), optional :: cell_labels(:), cell_label_values(:)
        integer, allocatable, intent(out), optional :: face_labels(:), face_label_values(:)
        type(tfq_name), allocatable, intent(out), optional :: cell_label_names(:), face_label_names(:)
        type(tfq_report), intent(out), optional :: report
        type(request) :: job
        call start(job)
        if (allocated(mesh%labels)) then
            call copy_out(mesh%labels(1), cell_labels, cell_label_values, cell_label_names)
            call copy_out(mesh%labels(2), face_labels, face_label_values, face_label_names)
        else
            call refuse(job, TFQ_BAD_ARGUMENT, 'the mesh has no labels, since it was not read from a file')
        end if
        call finish(job, status, report)
    contains
        subroutine copy_out(labels, each, values, names)
            type(file_labels), intent(in) :: labels
            integer, allocatable, intent(inout), optional :: each(:), values(:)
            type(tfq_name), allocatable, intent(inout), optional :: names(:)
            integer :: stats(3)
            stats = 0
            if (present(each)) allocate (each, source=labels%each, stat=stats(1))
            if (present(values)) allocate (values, source=labels%values, stat=stats(2))
            if (present(names)) allocate (names, source=labels%names, stat=stats(3))
            call check_allocation(job, maxval(abs(stats)))
        end subroutine
    end subroutine

    ! The rules that a refit replaces.
    subroutine put_rules(job, nodes, weights, node_offsets)
        type(request), intent(inout) :: job
        real(c_double), allocatable, intent(in), target :: nodes(:, :), weights(:)
        integer, allocatable, intent(in), target :: node_offsets(:)
        if (allocated(nodes) .and. allocated(weights) .and. allocated(node_offsets)) then
            call put(job, 'nodes', nodes)
            call put(job, 'weights', weights)
            call put(job, 'offsets', node_offsets)
        else
            call refuse(job, TFQ_BAD_ARGUMENT, 'nodes, weights and node_offsets must hold the rules to refit')
        end if
    end subroutine

    ! ---- Grids ----

    subroutine check_filled(job, grid)
        type(request), intent(inout) :: job
        type(tfq_grid), intent(in) :: grid
        if (.not. c_associated(grid%result)) then
            call refuse(job, TFQ_BAD_ARGUMENT, 'the grid is empty; fill it with tfq_cut_grid')
        end if
    end subroutine

    subroutine put_grid(job, grid)
        use tetrafreeq_c, only: tfq_result_data
        type(request), intent(inout) :: job
        type(tfq_grid), intent(in) :: grid
        call check_filled(job, grid)
        call add(job, 'grid', TFQ_TYPE_GRID, tfq_result_data(grid%result, 'grid'//c_null_char, c_null_ptr), &
                 [1_c_int64_t])
    end subroutine

    subroutine deliver_grid(job, grid)
        type(request), intent(inout) :: job
        type(tfq_grid), intent(inout) :: grid
        if (.not. ok(job)) return
        call for_grid_free(grid)
        grid%result = job%result
        job%result = c_null_ptr
    end subroutine

    subroutine for_grid_free(grid)
        type(tfq_grid), intent(inout) :: grid
        call tfq_result_free(grid%result)
        grid%result = c_null_ptr
    end subroutine

    ! The state of each cell as a TFQ_CELL_STATE_ constant, the cut cells, and the cells that own a part of the surface.
    subroutine for_grid_view(grid, status, states, cut_cells, surface_cells, report)
        type(tfq_grid), intent(in) :: grid
        integer, intent(out) :: status
        integer(c_int8_t), allocatable, intent(inout), optional :: states(:, :, :)
        integer, allocatable, intent(inout), optional :: cut_cells(:), surface_cells(:)
        type(tfq_report), intent(out), optional :: report
        type(request) :: job
        integer(c_int8_t), allocatable, target :: new_states(:, :, :)
        integer, allocatable :: counts(:), new_cut(:), new_surface(:)
        integer :: stat
        call start(job)
        call check_filled(job, grid)
        job%result = grid%result
        call get(job, 'shape', counts)
        call get(job, 'cut_cells', new_cut)
        call get(job, 'surface_cells', new_surface)
        if (ok(job) .and. present(states)) then
            allocate (new_states(counts(1), counts(2), counts(3)), stat=stat)
            call check_allocation(job, stat)
            if (stat == 0) call copy(job, 'states', TFQ_TYPE_INT8, c_loc(new_states), 0)
            if (ok(job)) call move_alloc(new_states, states)
        end if
        if (ok(job) .and. present(cut_cells)) call move_alloc(new_cut, cut_cells)
        if (ok(job) .and. present(surface_cells)) call move_alloc(new_surface, surface_cells)
        job%result = c_null_ptr ! the grid keeps it
        call finish(job, status, report)
    end subroutine

    ! One for each vertex of the grid with the planes x, y and z.
    subroutine put_grid_values(job, values, x, y, z)
        type(request), intent(inout), target :: job
        real(c_double), intent(in) :: values(:, :, :), x(:), y(:), z(:)
        type(c_ptr) :: address
        integer :: stat
        if (any(shape(values) /= [size(x), size(y), size(z)])) then
            call refuse(job, TFQ_BAD_ARGUMENT, 'there are # by # by # values for # by # by # vertices', &
                        [shape(values), size(x), size(y), size(z)])
        end if
        allocate (job%packed, source=values, stat=stat)
        call check_allocation(job, stat)
        address = c_null_ptr
        if (stat == 0 .and. all(shape(values) > 0)) address = c_loc(job%packed)
        call add(job, 'values', TFQ_TYPE_FLOAT64, address, [size(values, kind=c_int64_t)])
    end subroutine

    ! ---- Fields ----

    ! Where memory runs out, the field stays empty, and the call that gets it fails.
    type(tfq_field) function vector_field(name, values) result(field)
        character(*), intent(in) :: name
        real(c_double), intent(in) :: values(:, :)
        integer :: stat
        field%name = trim(name)
        allocate (field%values, source=values, stat=stat)
    end function

    type(tfq_field) function scalar_field(name, values) result(field)
        character(*), intent(in) :: name
        real(c_double), intent(in) :: values(:)
        integer :: stat
        field%name = trim(name)
        allocate (field%values(1, size(values, kind=c_int64_t)), stat=stat)
        if (stat == 0) field%values(1, :) = values
    end function

    subroutine put_fields(job, name, fields)
        type(request), intent(inout) :: job
        character(*), intent(in) :: name
        type(tfq_field), intent(in), target :: fields(:)
        integer :: i
        do i = 1, size(fields)
            if (.not. allocated(fields(i)%values)) then
                call refuse(job, TFQ_BAD_ARGUMENT, 'field # was not made by tfq_field, or memory ran out there', [i])
            else if (index(fields(i)%name, c_null_char) > 0) then
                call refuse(job, TFQ_BAD_ARGUMENT, 'the name of field # holds a zero byte', [i])
            else
                call put(job, name//'.'//fields(i)%name, fields(i)%values)
            end if
        end do
    end subroutine

end module

! What users see of the above.
module tetrafreeq_by_hand
    use tetrafreeq_objects, only: tfq_mesh, tfq_mesh_init, tfq_mesh_arrays, tfq_grid, tfq_grid_free, tfq_grid_view, &
                                  tfq_field, tfq_message, tfq_version, tfq_version_number, tfq_status_name, &
                                  tfq_workspace_new, tfq_workspace_free, tfq_name, tfq_mesh_labels
end module
