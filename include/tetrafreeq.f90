! The Fortran 2008 interface of tetrafreeq. Compile this file with your program, and write `use tetrafreeq`.
!
! Each procedure is the C function of the same name, which tetrafreeq.h documents. Points are the columns of
! (3, n) arrays. Indices and offsets are default integers that start at 1. The required arguments come first,
! in C's order, then status, then the optional ones. Results are allocated to their exact size, and a call
! that fails leaves them as they were. Nothing stops or prints.
! The options are a target, or gfortran assumes that no callback changes what user_data points to.
include 'tetrafreeq/types.inc'
include 'tetrafreeq/c.inc'
include 'tetrafreeq/call.inc'

module tetrafreeq
    use tetrafreeq_types
    use tetrafreeq_call, only: tfq_mesh
    implicit none

    ! The names are generic, since gfortran mistakes a procedure for the C function of the same name.
    interface tfq_version; module procedure for_version; end interface
    interface tfq_version_number; module procedure for_version_number; end interface
    interface tfq_status_name; module procedure for_status_name; end interface
    interface tfq_rule_size; module procedure for_rule_size; end interface
    interface tfq_box_rule_size; module procedure for_box_rule_size; end interface
    interface tfq_tetrahedron_rule_size; module procedure for_tetrahedron_rule_size; end interface
    interface tfq_polygon_rule_size; module procedure for_polygon_rule_size; end interface
    interface tfq_rule; module procedure for_rule; end interface
    interface tfq_compact_rule; module procedure for_compact_rule; end interface
    interface tfq_box_rule; module procedure for_box_rule; end interface
    interface tfq_star_rule; module procedure for_star_rule; end interface
    interface tfq_composite_rule; module procedure for_composite_rule; end interface
    interface tfq_compress_rule; module procedure for_compress_rule; end interface
    interface tfq_polygon_rule; module procedure for_polygon_rule; end interface
    interface tfq_exponents; module procedure for_exponents; end interface
    interface tfq_chebyshev_moments; module procedure for_chebyshev_moments; end interface
    interface tfq_monomial_moments; module procedure for_monomial_moments; end interface
    interface tfq_validate; module procedure for_validate; end interface
    interface tfq_contains; module procedure for_contains; end interface
    interface tfq_mesh_rules; module procedure for_mesh_rules; end interface
    interface tfq_face_rules; module procedure for_face_rules; end interface
    interface tfq_face_signs; module procedure for_face_signs; end interface
    private :: for_version, for_version_number, for_status_name, for_rule_size, for_box_rule_size, &
               for_tetrahedron_rule_size, for_polygon_rule_size, for_rule, for_compact_rule, for_box_rule, &
               for_star_rule, for_composite_rule, for_compress_rule, for_polygon_rule, for_exponents, &
               for_chebyshev_moments, for_monomial_moments, for_validate, for_contains, for_mesh_rules, &
               for_face_rules, for_face_signs

contains

    function for_version() result(text)
        use tetrafreeq_c, only: c_version => tfq_version
        use tetrafreeq_call
        character(:), allocatable :: text
        call copy_text(c_version(), text)
    end function

    integer function for_version_number()
        use tetrafreeq_c, only: c_version_number => tfq_version_number
        for_version_number = c_version_number()
    end function

    function for_status_name(status) result(text)
        use tetrafreeq_c, only: c_status_name => tfq_status_name
        use tetrafreeq_call
        integer, intent(in) :: status
        character(:), allocatable :: text
        call copy_text(c_status_name(narrow(status)), text)
    end function

    ! The report's message as a string.
    pure function tfq_message(report) result(text)
        use tetrafreeq_call, only: text_length
        type(tfq_report), intent(in) :: report
        character(text_length(report%message)) :: text
        text = transfer(report%message(:len(text)), text)
    end function

    integer function for_rule_size(degree)
        use tetrafreeq_c, only: c_size => tfq_rule_size
        use tetrafreeq_call, only: narrow
        integer, intent(in) :: degree
        for_rule_size = int(c_size(narrow(degree)))
    end function

    integer function for_box_rule_size(degree)
        use tetrafreeq_c, only: c_size => tfq_box_rule_size
        use tetrafreeq_call, only: narrow
        integer, intent(in) :: degree
        for_box_rule_size = int(c_size(narrow(degree)))
    end function

    integer function for_tetrahedron_rule_size(degree)
        use tetrafreeq_c, only: c_size => tfq_tetrahedron_rule_size
        use tetrafreeq_call, only: narrow
        integer, intent(in) :: degree
        for_tetrahedron_rule_size = int(c_size(narrow(degree)))
    end function

    integer function for_polygon_rule_size(degree)
        use tetrafreeq_c, only: c_size => tfq_polygon_rule_size
        use tetrafreeq_call, only: narrow
        integer, intent(in) :: degree
        for_polygon_rule_size = int(c_size(narrow(degree)))
    end function

    ! At most tfq_rule_size(degree) nodes, all strictly inside, with positive weights.
    subroutine for_rule(vertices, face_offsets, face_vertices, degree, nodes, weights, status, options, report)
        use tetrafreeq_c, only: c_rule => tfq_rule, c_size => tfq_rule_size
        use tetrafreeq_call
        real(c_double), intent(in) :: vertices(:, :)
        integer, intent(in) :: face_offsets(:), face_vertices(:), degree
        real(c_double), allocatable, intent(inout) :: nodes(:, :), weights(:)
        integer, intent(out) :: status
        type(tfq_options), intent(in), optional, target :: options
        type(tfq_report), intent(out), optional :: report
        type(request), target :: job
        call start(job, options)
        call load_solid(job, vertices, face_offsets, face_vertices)
        call solid_rule(job, c_rule, c_size(narrow(degree)), vertices, degree, nodes, weights)
        call finish(job, status, report)
    end subroutine

    ! As tfq_rule, with far fewer nodes, and slower to compute.
    subroutine for_compact_rule(vertices, face_offsets, face_vertices, degree, nodes, weights, status, options, report)
        use tetrafreeq_c, only: c_rule => tfq_compact_rule, c_size => tfq_rule_size
        use tetrafreeq_call
        real(c_double), intent(in) :: vertices(:, :)
        integer, intent(in) :: face_offsets(:), face_vertices(:), degree
        real(c_double), allocatable, intent(inout) :: nodes(:, :), weights(:)
        integer, intent(out) :: status
        type(tfq_options), intent(in), optional, target :: options
        type(tfq_report), intent(out), optional :: report
        type(request), target :: job
        call start(job, options)
        call load_solid(job, vertices, face_offsets, face_vertices)
        call solid_rule(job, c_rule, c_size(narrow(degree)), vertices, degree, nodes, weights)
        call finish(job, status, report)
    end subroutine

    ! Fixed nodes in a box around the solid. This rule is neither positive nor interior.
    subroutine for_box_rule(vertices, face_offsets, face_vertices, degree, nodes, weights, status, options, report)
        use tetrafreeq_c, only: c_rule => tfq_box_rule, c_size => tfq_box_rule_size
        use tetrafreeq_call
        real(c_double), intent(in) :: vertices(:, :)
        integer, intent(in) :: face_offsets(:), face_vertices(:), degree
        real(c_double), allocatable, intent(inout) :: nodes(:, :), weights(:)
        integer, intent(out) :: status
        type(tfq_options), intent(in), optional, target :: options
        type(tfq_report), intent(out), optional :: report
        type(request), target :: job
        call start(job, options)
        call load_solid(job, vertices, face_offsets, face_vertices)
        call solid_rule(job, c_rule, c_size(narrow(degree)), vertices, degree, nodes, weights)
        call finish(job, status, report)
    end subroutine

    ! The composite rule on the tetrahedra that join a star-shaped solid's faces to a centre.
    subroutine for_star_rule(vertices, face_offsets, face_vertices, degree, nodes, weights, status, options, report)
        use tetrafreeq_c, only: c_rule => tfq_star_rule, c_size => tfq_star_rule_capacity
        use tetrafreeq_call
        real(c_double), intent(in) :: vertices(:, :)
        integer, intent(in) :: face_offsets(:), face_vertices(:), degree
        real(c_double), allocatable, intent(inout) :: nodes(:, :), weights(:)
        integer, intent(out) :: status
        type(tfq_options), intent(in), optional, target :: options
        type(tfq_report), intent(out), optional :: report
        type(request), target :: job
        call start(job, options)
        call load_solid(job, vertices, face_offsets, face_vertices)
        if (ok(job)) call solid_rule(job, c_rule, c_size(job%faces%offsets, job%faces%count, narrow(degree)), &
                                     vertices, degree, nodes, weights)
        call finish(job, status, report)
    end subroutine

    ! The composite rule on the tetrahedra whose vertex numbers are the columns of tetrahedra(4, :).
    subroutine for_composite_rule(vertices, tetrahedra, degree, nodes, weights, status, options, report)
        use tetrafreeq_c, only: c_rule => tfq_composite_rule, c_size => tfq_tetrahedron_rule_size
        use tetrafreeq_call
        real(c_double), intent(in) :: vertices(:, :)
        integer, intent(in) :: tetrahedra(:, :), degree
        real(c_double), allocatable, intent(inout) :: nodes(:, :), weights(:)
        integer, intent(out) :: status
        type(tfq_options), intent(in), optional, target :: options
        type(tfq_report), intent(out), optional :: report
        type(request), target :: job
        integer(c_int64_t), allocatable :: corners(:, :)
        integer :: stat
        call start(job, options)
        call check_rows(job, 'vertices', size(vertices, 1), 3)
        call check_rows(job, 'tetrahedra', size(tetrahedra, 1), 4)
        call make_room(job, 3, c_size(narrow(degree))*size(tetrahedra, 2))
        allocate (corners(4, size(tetrahedra, 2)), stat=stat)
        call check_allocation(job, stat)
        if (ok(job)) then
            corners(:, :) = tetrahedra
            job%status = c_rule(vertices, columns(vertices), corners, size(corners, 2, c_int64_t), narrow(degree), &
                                c_loc(job%options), job%nodes, job%weights, job%capacity, job%node_count, &
                                c_loc(job%report))
        end if
        call deliver_rule(job, nodes, weights)
        call finish(job, status, report)
    end subroutine

    ! At most tfq_rule_size(degree) of a positive rule's own nodes, with new positive weights.
    subroutine for_compress_rule(input_nodes, input_weights, degree, nodes, weights, status, options, indices, report)
        use tetrafreeq_c, only: c_rule => tfq_compress_rule, c_size => tfq_rule_size
        use tetrafreeq_call
        real(c_double), intent(in) :: input_nodes(:, :), input_weights(:)
        integer, intent(in) :: degree
        real(c_double), allocatable, intent(inout) :: nodes(:, :), weights(:)
        integer, allocatable, intent(inout), optional :: indices(:)
        integer, intent(out) :: status
        type(tfq_options), intent(in), optional, target :: options
        type(tfq_report), intent(out), optional :: report
        type(request), target :: job
        integer(c_int64_t), allocatable, target :: places(:)
        call start(job, options)
        call check_rows(job, 'input_nodes', size(input_nodes, 1), 3)
        call check_rows(job, 'input_weights', size(input_weights), size(input_nodes, 2))
        call make_room(job, 3, c_size(narrow(degree)))
        allocate (places(job%capacity))
        if (ok(job)) job%status = c_rule(input_nodes, input_weights, columns(input_nodes), narrow(degree), &
                                         c_loc(job%options), job%nodes, job%weights, c_loc(places), job%capacity, &
                                         job%node_count, c_loc(job%report))
        call deliver_rule(job, nodes, weights)
        if (ok(job) .and. present(indices)) indices = int(places(:job%node_count))
        call finish(job, status, report)
    end subroutine

    ! A positive interior rule on the plane polygon vertices(2, :), whose vertices are in order.
    subroutine for_polygon_rule(vertices, degree, nodes, weights, status, options, report)
        use tetrafreeq_c, only: c_rule => tfq_polygon_rule, c_size => tfq_polygon_rule_size
        use tetrafreeq_call
        real(c_double), intent(in) :: vertices(:, :)
        integer, intent(in) :: degree
        real(c_double), allocatable, intent(inout) :: nodes(:, :), weights(:)
        integer, intent(out) :: status
        type(tfq_options), intent(in), optional, target :: options
        type(tfq_report), intent(out), optional :: report
        type(request), target :: job
        call start(job, options)
        call check_rows(job, 'vertices', size(vertices, 1), 2)
        call make_room(job, 2, c_size(narrow(degree)))
        if (ok(job)) job%status = c_rule(vertices, columns(vertices), narrow(degree), c_loc(job%options), job%nodes, &
                                         job%weights, job%capacity, job%node_count, c_loc(job%report))
        call deliver_rule(job, nodes, weights)
        call finish(job, status, report)
    end subroutine

    ! The powers of x, y and z of each moment, as the columns of exponents(3, :).
    subroutine for_exponents(degree, exponents, status, report)
        use tetrafreeq_c, only: c_exponents => tfq_exponents
        use tetrafreeq_call
        integer, intent(in) :: degree
        integer, allocatable, intent(inout) :: exponents(:, :)
        integer, intent(out) :: status
        type(tfq_report), intent(out), optional :: report
        type(request), target :: job
        integer(c_int32_t), allocatable :: powers(:, :)
        call start(job)
        allocate (powers(3, max(for_rule_size(degree), 1)))
        job%status = c_exponents(narrow(degree), c_null_ptr, powers, size(powers, 2, c_int64_t), c_loc(job%report))
        if (ok(job)) exponents = int(powers)
        call finish(job, status, report)
    end subroutine

    ! The integrals of the product Chebyshev polynomials of the box from bounds(:, 1) to bounds(:, 2).
    subroutine for_chebyshev_moments(vertices, face_offsets, face_vertices, degree, moments, status, options, bounds, &
                                     report)
        use tetrafreeq_c, only: c_moments => tfq_chebyshev_moments, c_size => tfq_rule_size
        use tetrafreeq_call
        real(c_double), intent(in) :: vertices(:, :)
        integer, intent(in) :: face_offsets(:), face_vertices(:), degree
        real(c_double), allocatable, intent(inout) :: moments(:)
        real(c_double), intent(inout), optional :: bounds(3, 2)
        integer, intent(out) :: status
        type(tfq_options), intent(in), optional, target :: options
        type(tfq_report), intent(out), optional :: report
        type(request), target :: job
        real(c_double), target :: box(3, 2)
        call start(job, options)
        call load_solid(job, vertices, face_offsets, face_vertices)
        call make_room(job, 0, c_size(narrow(degree)))
        if (ok(job)) job%status = c_moments(vertices, columns(vertices), job%faces%offsets, job%faces%entries, &
                                            job%faces%count, narrow(degree), c_loc(job%options), job%weights, &
                                            job%capacity, c_loc(box), c_loc(job%report))
        if (ok(job)) call move_alloc(job%weights, moments)
        if (ok(job) .and. present(bounds)) bounds = box
        call finish(job, status, report)
    end subroutine

    ! The integrals of the monomials of (x - center) / scale.
    subroutine for_monomial_moments(vertices, face_offsets, face_vertices, degree, center, scale, moments, status, &
                                    options, report)
        use tetrafreeq_c, only: c_moments => tfq_monomial_moments, c_size => tfq_rule_size
        use tetrafreeq_call
        real(c_double), intent(in) :: vertices(:, :), center(:), scale(:)
        integer, intent(in) :: face_offsets(:), face_vertices(:), degree
        real(c_double), allocatable, intent(inout) :: moments(:)
        integer, intent(out) :: status
        type(tfq_options), intent(in), optional, target :: options
        type(tfq_report), intent(out), optional :: report
        type(request), target :: job
        call start(job, options)
        call load_solid(job, vertices, face_offsets, face_vertices)
        call check_rows(job, 'center', size(center), 3)
        call check_rows(job, 'scale', size(scale), 3)
        call make_room(job, 0, c_size(narrow(degree)))
        if (ok(job)) job%status = c_moments(vertices, columns(vertices), job%faces%offsets, job%faces%entries, &
                                            job%faces%count, narrow(degree), center, scale, c_loc(job%options), &
                                            job%weights, job%capacity, c_loc(job%report))
        if (ok(job)) call move_alloc(job%weights, moments)
        call finish(job, status, report)
    end subroutine

    ! Checks a solid, and measures it.
    subroutine for_validate(vertices, face_offsets, face_vertices, status, options, properties, report)
        use tetrafreeq_c, only: c_validate => tfq_validate
        use tetrafreeq_call
        real(c_double), intent(in) :: vertices(:, :)
        integer, intent(in) :: face_offsets(:), face_vertices(:)
        type(tfq_properties), intent(inout), optional :: properties
        integer, intent(out) :: status
        type(tfq_options), intent(in), optional, target :: options
        type(tfq_report), intent(out), optional :: report
        type(request), target :: job
        type(tfq_properties), target :: found
        call start(job, options)
        call load_solid(job, vertices, face_offsets, face_vertices)
        found%size = c_sizeof(found)
        if (ok(job)) job%status = c_validate(vertices, columns(vertices), job%faces%offsets, job%faces%entries, &
                                             job%faces%count, c_loc(job%options), &
                                             merge(c_loc(found), c_null_ptr, present(properties)), c_loc(job%report))
        if (ok(job) .and. present(properties)) properties = found
        call finish(job, status, report)
    end subroutine

    ! Whether each column of points(3, :) is strictly inside.
    subroutine for_contains(vertices, face_offsets, face_vertices, points, inside, status, options, report)
        use tetrafreeq_c, only: c_contains => tfq_contains
        use tetrafreeq_call
        real(c_double), intent(in) :: vertices(:, :), points(:, :)
        integer, intent(in) :: face_offsets(:), face_vertices(:)
        logical, allocatable, intent(inout) :: inside(:)
        integer, intent(out) :: status
        type(tfq_options), intent(in), optional, target :: options
        type(tfq_report), intent(out), optional :: report
        type(request), target :: job
        integer(c_int32_t), allocatable :: flags(:)
        logical, allocatable :: answers(:)
        integer :: stat
        call start(job, options)
        call load_solid(job, vertices, face_offsets, face_vertices)
        call check_rows(job, 'points', size(points, 1), 3)
        allocate (flags(columns(points)), answers(columns(points)), stat=stat)
        call check_allocation(job, stat)
        if (ok(job)) job%status = c_contains(vertices, columns(vertices), job%faces%offsets, job%faces%entries, &
                                             job%faces%count, points, columns(points), c_loc(job%options), flags, &
                                             c_loc(job%report))
        if (ok(job)) answers(:) = flags /= 0
        if (ok(job)) call move_alloc(answers, inside)
        call finish(job, status, report)
    end subroutine

    ! Copies a mesh for the procedures below. For face rules alone, the arrays of the cells may be empty.
    subroutine tfq_mesh_init(mesh, vertices, face_offsets, face_vertices, cell_offsets, cell_faces, status, report)
        use tetrafreeq_call
        type(tfq_mesh), intent(inout) :: mesh
        real(c_double), intent(in) :: vertices(:, :)
        integer, intent(in) :: face_offsets(:), face_vertices(:), cell_offsets(:), cell_faces(:)
        integer, intent(out) :: status
        type(tfq_report), intent(out), optional :: report
        type(request) :: job
        call start(job)
        call load_mesh(job, mesh, vertices, face_offsets, face_vertices, cell_offsets, cell_faces)
        call finish(job, status, report)
    end subroutine

    ! A rule for each cell, or for the listed cells. The i-th has the nodes node_offsets(i) : node_offsets(i + 1) - 1.
    ! On TFQ_SOME_FAILED the results are complete, and the cells that failed have no nodes.
    subroutine for_mesh_rules(mesh, degree, nodes, weights, node_offsets, status, cells, kind, degrees, options, &
                              statuses, report)
        use tetrafreeq_c, only: c_rules => tfq_mesh_rules, c_size => tfq_mesh_rules_capacity
        use tetrafreeq_call
        type(tfq_mesh), intent(in), target :: mesh
        integer, intent(in) :: degree
        real(c_double), allocatable, intent(inout) :: nodes(:, :), weights(:)
        integer, allocatable, intent(inout) :: node_offsets(:)
        integer, intent(in), optional :: cells(:), kind, degrees(:)
        integer, allocatable, intent(inout), optional :: statuses(:)
        integer, intent(out) :: status
        type(tfq_options), intent(in), optional, target :: options
        type(tfq_report), intent(out), optional :: report
        type(request), target :: job
        integer(c_int32_t) :: c_kind
        c_kind = TFQ_KIND_DEFAULT
        if (present(kind)) c_kind = narrow(kind)
        call start(job, options)
        call choose(job, mesh, .false., cells, degrees)
        if (ok(job)) call make_room(job, 3, c_size(job%subset%count, c_kind, narrow(degree), job%degrees_address))
        if (ok(job)) job%status = c_rules(job%mesh, c_loc(job%subset), c_kind, narrow(degree), job%degrees_address, &
                                          c_loc(job%options), job%nodes, job%weights, job%capacity, &
                                          job%node_offsets, c_loc(job%statuses), c_loc(job%report))
        call deliver_mesh_rules(job, nodes, weights, node_offsets, statuses)
        call finish(job, status, report)
    end subroutine

    ! A rule for each face, or for the listed faces, with the unit normal at each node. All else is as above.
    subroutine for_face_rules(mesh, degree, nodes, weights, node_offsets, status, faces, degrees, options, normals, &
                              statuses, report)
        use tetrafreeq_c, only: c_rules => tfq_face_rules, c_size => tfq_face_rules_capacity
        use tetrafreeq_call
        type(tfq_mesh), intent(in), target :: mesh
        integer, intent(in) :: degree
        real(c_double), allocatable, intent(inout) :: nodes(:, :), weights(:)
        integer, allocatable, intent(inout) :: node_offsets(:)
        integer, intent(in), optional :: faces(:), degrees(:)
        real(c_double), allocatable, intent(inout), optional :: normals(:, :)
        integer, allocatable, intent(inout), optional :: statuses(:)
        integer, intent(out) :: status
        type(tfq_options), intent(in), optional, target :: options
        type(tfq_report), intent(out), optional :: report
        type(request), target :: job
        real(c_double), allocatable, target :: new_normals(:, :)
        integer :: stat
        call start(job, options)
        call choose(job, mesh, .true., faces, degrees)
        if (ok(job)) call make_room(job, 3, c_size(job%mesh, c_loc(job%subset), narrow(degree), job%degrees_address, &
                                                   c_loc(job%options)))
        allocate (new_normals(3, job%capacity), stat=stat)
        call check_allocation(job, stat)
        if (ok(job)) job%status = c_rules(job%mesh, c_loc(job%subset), narrow(degree), job%degrees_address, &
                                          c_loc(job%options), job%nodes, job%weights, c_loc(new_normals), &
                                          job%capacity, job%node_offsets, c_loc(job%statuses), c_loc(job%report))
        call deliver_mesh_rules(job, nodes, weights, node_offsets, statuses, new_normals)
        if (ok(job) .and. present(normals)) call move_alloc(new_normals, normals)
        call finish(job, status, report)
    end subroutine

    ! For each face of each cell in turn: 1 if its normal leaves the cell, -1 if it enters, 0 if it does not count.
    subroutine for_face_signs(mesh, signs, status, cells, options, statuses, report)
        use tetrafreeq_c, only: c_signs => tfq_face_signs
        use tetrafreeq_call
        type(tfq_mesh), intent(in), target :: mesh
        integer, allocatable, intent(inout) :: signs(:)
        integer, intent(in), optional :: cells(:)
        integer, allocatable, intent(inout), optional :: statuses(:)
        integer, intent(out) :: status
        type(tfq_options), intent(in), optional, target :: options
        type(tfq_report), intent(out), optional :: report
        type(request), target :: job
        integer(c_int32_t), allocatable :: found(:)
        integer, allocatable :: new_signs(:), new_statuses(:)
        integer :: attempt, stat
        call start(job, options)
        call choose(job, mesh, .false., cells)
        do attempt = 1, 2 ! the first, with no room, tells how much is needed
            job%capacity = job%report%needed_capacity
            if (allocated(found)) deallocate (found)
            allocate (found(job%capacity), stat=stat)
            call check_allocation(job, stat)
            if (ok(job)) job%status = c_signs(job%mesh, c_loc(job%subset), c_loc(job%options), found, job%capacity, &
                                              c_loc(job%statuses), c_loc(job%report))
            if (attempt == 2 .or. job%status /= TFQ_CAPACITY_TOO_SMALL) exit
            job%status = TFQ_OK
        end do
        call allocate_integers(job, (job%capacity), new_signs)
        call collect_statuses(job, new_statuses)
        if (ok(job)) then
            new_signs(:) = found
            call move_alloc(new_signs, signs)
            if (present(statuses)) call move_alloc(new_statuses, statuses)
        end if
        call finish(job, status, report)
    end subroutine

end module
