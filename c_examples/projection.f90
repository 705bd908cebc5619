! Assembles the mass matrices of a polyhedral mesh, and projects a function onto the polynomials of degree p on
! each cell. The error in L2 falls as h^(p+1).
program projection
    use, intrinsic :: iso_fortran_env, only: error_unit, real64
    use tetrafreeq
    implicit none

    type(tfq_mesh) :: mesh
    type(tfq_report) :: report
    real(real64) :: error, coarser
    integer :: p, level, blocks, status

    print '(a2, a7, a14, a7)', 'p', 'cells', 'L2 error', 'order'
    do p = 1, 3
        coarser = 0
        do level = 0, 2
            blocks = 2**level
            call make_mesh()
            error = projection_error()
            if (level == 0) then
                print '(i2, i7, es14.6)', p, 2*blocks**3, error
            else
                print '(i2, i7, es14.6, f7.2)', p, 2*blocks**3, error, log(coarser/error)/log(2.0_real64)
            end if
            coarser = error
        end do
    end do

contains

    pure real(real64) function target_value(x)
        real(real64), intent(in) :: x(3)
        target_value = sin(2*x(1) + x(2))*exp(x(3))
    end function

    subroutine stop_on_failure()
        if (status == TFQ_OK) return
        write (error_unit, '(4a)') tfq_message(report), ' (', tfq_status_name(status), ')'
        error stop 1
    end subroutine

    ! The cell of the grid's box at the given place, counted from 0; or 0 outside the cube.
    pure integer function cell_of(box)
        integer, intent(in) :: box(3)
        cell_of = 0
        if (any(box < 0 .or. box >= 2*blocks)) return
        cell_of = 1 + 2*dot_product(box/2, [1, blocks, blocks**2]) + sum(mod(box, 2))/2
    end function

    ! A warped grid on the unit cube. Each block of 2 x 2 x 2 of its boxes is cut into two interlocking cells: the
    ! box at one corner with its three neighbours, and the rest. Each is nonconvex, with 18 faces.
    subroutine make_mesh()
        integer, parameter :: cell_size = 18
        real(real64), allocatable :: vertices(:, :)
        integer, allocatable :: faces(:, :), cells(:, :), filled(:)
        integer :: side, step(3), at(3), behind(3), neighbours(2), v, axis, a, b, face_count, i, cell

        side = 2*blocks
        step = [1, side + 1, (side + 1)**2]
        allocate (vertices(3, (side + 1)**3), faces(4, 3*(side + 1)**3), cells(cell_size, 2*blocks**3))
        allocate (filled(size(cells, 2)), source=0)
        face_count = 0
        do v = 1, size(vertices, 2)
            at = mod((v - 1)/step, side + 1)
            vertices(:, v) = real(at, real64)/side
            vertices(:, v) = vertices(:, v) + [1, 2, 3]*product(vertices(:, v)*(1 - vertices(:, v)))
            do axis = 1, 3
                behind = at
                behind(axis) = at(axis) - 1
                neighbours = [cell_of(at), cell_of(behind)]
                if (neighbours(1) == neighbours(2)) cycle
                a = step(mod(axis, 3) + 1)
                b = step(mod(axis + 1, 3) + 1)
                face_count = face_count + 1
                faces(:, face_count) = [v, v + a, v + a + b, v + b]
                do i = 1, 2
                    cell = neighbours(i)
                    if (cell == 0) cycle
                    filled(cell) = filled(cell) + 1
                    cells(filled(cell), cell) = face_count
                end do
            end do
        end do
        call tfq_mesh_init(mesh, vertices, [(1 + 4*i, i=0, face_count)], [faces(:, :face_count)], &
                           [(1 + cell_size*i, i=0, size(cells, 2))], [cells], status, report)
        call stop_on_failure()
    end subroutine

    ! Gaussian elimination. Positive weights make a mass matrix positive definite, so it needs no pivoting.
    pure subroutine solve(matrix, right)
        real(real64), intent(inout) :: matrix(:, :), right(:)
        integer :: pivot, row
        do pivot = 1, size(right)
            right(pivot) = right(pivot)/matrix(pivot, pivot)
            matrix(pivot, :) = matrix(pivot, :)/matrix(pivot, pivot)
            do row = 1, size(right)
                if (row == pivot) cycle
                right(row) = right(row) - matrix(row, pivot)*right(pivot)
                matrix(row, :) = matrix(row, :) - matrix(row, pivot)*matrix(pivot, :)
            end do
        end do
    end subroutine

    ! On one cell, in the basis of the monomials of (x - first node) / h.
    pure real(real64) function squared_error(nodes, weights, exponents)
        real(real64), intent(in) :: nodes(:, :), weights(:)
        integer, intent(in) :: exponents(:, :)
        real(real64) :: phi(size(exponents, 2), size(weights)), weighted(size(weights), size(exponents, 2))
        real(real64) :: mass(size(phi, 1), size(phi, 1)), coefficients(size(phi, 1)), f(size(weights))
        integer :: q, i

        do q = 1, size(weights)
            f(q) = target_value(nodes(:, q))
            do i = 1, size(phi, 1)
                phi(i, q) = product(((nodes(:, q) - nodes(:, 1))*blocks)**exponents(:, i), exponents(:, i) > 0)
            end do
            weighted(q, :) = weights(q)*phi(:, q)
        end do
        mass = matmul(phi, weighted)
        coefficients = matmul(f, weighted)
        call solve(mass, coefficients)
        squared_error = sum(weights*(f - matmul(coefficients, phi))**2)
    end function

    real(real64) function projection_error()
        real(real64), allocatable :: nodes(:, :), weights(:)
        integer, allocatable :: offsets(:), exponents(:, :)
        real(real64) :: total
        integer :: cell, first, last

        ! The mass matrix needs degree 2p. Two more also measure the leading term of the error exactly.
        call tfq_mesh_rules(mesh, 2*p + 2, nodes, weights, offsets, status, options=tfq_options(threads=0), &
                            report=report)
        call stop_on_failure()
        call tfq_exponents(p, exponents, status, report)
        call stop_on_failure()
        total = 0
        do cell = 1, size(offsets) - 1
            first = offsets(cell)
            last = offsets(cell + 1) - 1
            total = total + squared_error(nodes(:, first:last), weights(first:last), exponents)
        end do
        projection_error = sqrt(total)
    end function

end program
