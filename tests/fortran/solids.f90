! Calls on one solid in Fortran, against closed forms.
include 'support.inc'

module callbacks
    use, intrinsic :: iso_c_binding
    implicit none
contains
    integer(c_int32_t) function cancel(done, user_data) bind(c)
        real(c_double), value :: done
        type(c_ptr), value :: user_data
        cancel = merge(1_c_int32_t, 0_c_int32_t, done >= 0 .and. c_associated(user_data))
    end function

    subroutine count_in_prism(points, point_count, user_data) bind(c)
        integer(c_int64_t), value :: point_count
        real(c_double), intent(in) :: points(3, point_count)
        type(c_ptr), value :: user_data
        integer, pointer :: counter
        call c_f_pointer(user_data, counter)
        counter = count(min(points(1, :), points(2, :)) < 1)
    end subroutine
end module

program solid_tests
    use support
    implicit none

    call library()
    call rules_on_a_solid()
    call other_rules()
    call moments_and_queries()
    call tensor_space()
    call mending()
    call refit()
    call with_a_workspace()
    call refusals()
    call with_callbacks()
    call summary()

contains

    subroutine library()
        use tetrafreeq_c, only: tfq_options_init, tfq_report_init
        type(tfq_options) :: options
        character(20) :: version
        write (version, '(i0, ".", i0, ".", i0)') TFQ_VERSION_MAJOR, TFQ_VERSION_MINOR, TFQ_VERSION_PATCH
        call check('version', tfq_version() == version)
        call check('number', tfq_version_number() == 10000*TFQ_VERSION_MAJOR + 100*TFQ_VERSION_MINOR + TFQ_VERSION_PATCH)
        call check('status name', tfq_status_name(TFQ_OPEN_SURFACE)//'.' == 'open_surface.')
        call check('sizes', all([tfq_rule_size(4), tfq_polygon_rule_size(4), tfq_tetrahedron_rule_size(2), &
                                 tfq_rule_size(-1), tfq_rule_size(huge(0))] == [35, 15, 4, -1, -1]))

        status = tfq_options_init(options, c_sizeof(options))
        call check("the type's defaults are the library's", status == TFQ_OK .and. &
                   all(transfer(options, [0_c_int32_t]) == transfer(tfq_options(size=c_sizeof(options)), [0_c_int32_t])))
        status = tfq_report_init(report, c_sizeof(report))
        call check('report_init', status == TFQ_OK .and. report%size == c_sizeof(report))
    end subroutine

    subroutine rules_on_a_solid()
        real(dp), allocatable :: star_nodes(:, :), star_weights(:)
        real(dp) :: padded(4, 12), rows(12, 3)
        integer, allocatable :: indices(:)

        call tfq_rule(prism, offsets, corners, 4, nodes, weights, status, report=report)
        call check('rule', xxyz_is(prism_xxyz) .and. size(weights) <= 35 .and. all(weights > 0))
        call check('report', near(report%volume, 9.0_dp) .and. report%round_count > 0 .and. len(tfq_message(report)) == 0)
        padded = 0
        padded(2:, :) = prism
        call tfq_compact_rule(padded(2:, :), offsets, corners, 4, nodes, weights, status, tfq_options(effort=1))
        call check('compact_rule on a section', xxyz_is(prism_xxyz) .and. size(weights) < 25)
        rows = transpose(prism) - 1
        call tfq_rule(transpose(rows) + 1, offsets, corners, 4, nodes, weights, status)
        call check('rule on an expression', xxyz_is(prism_xxyz))
        call tfq_rule(prism(:, 12:1:-1), offsets, 13 - corners, 4, nodes, weights, status)
        call check('rule on a reversed section', xxyz_is(prism_xxyz))
        call tfq_box_rule(prism, offsets, corners, 4, nodes, weights, status)
        call check('box_rule', xxyz_is(prism_xxyz))
        call check('box_rule_size', size(weights) == tfq_box_rule_size(4))
        call tfq_star_rule(prism, offsets, corners, 4, nodes, weights, status)
        call check('star_rule', xxyz_is(prism_xxyz) .and. size(weights) > 35)

        call move_alloc(nodes, star_nodes)
        call move_alloc(weights, star_weights)
        call tfq_compress_rule(star_nodes, star_weights, 4, nodes, weights, status, indices=indices)
        call check('compress_rule', xxyz_is(prism_xxyz) .and. size(weights) <= 35 .and. &
                   all(near(star_nodes(:, indices), nodes)))
    end subroutine

    subroutine other_rules()
        call tfq_composite_rule(apexes, reshape([1, 2, 3, 4, 1, 2, 3, 5], [4, 2]), 4, nodes, weights, status)
        call check('composite_rule', xxyz_is((1 - 4)*2.0_dp/5040))
        call tfq_polygon_rule(prism(:2, :6), 3, nodes, weights, status)
        call check('polygon_rule', size(nodes, 1) == 2 .and. &
                   near(sum(weights*nodes(1, :)**2*nodes(2, :)), prism_xxyz/4.5_dp))
    end subroutine

    subroutine moments_and_queries()
        real(dp), allocatable :: moments(:)
        integer, allocatable :: exponents(:, :)
        logical, allocatable :: inside(:)
        real(dp) :: bounds(3, 2)
        type(tfq_properties) :: found

        call tfq_exponents(1, exponents, status)
        call check('exponents', all(exponents == reshape([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], [3, 4])))
        call tfq_monomial_moments(prism, offsets, corners, 1, [real(dp) :: 1, 0, 1], [real(dp) :: 2, 1, 3], moments, status)
        call check('monomial_moments', all(near(moments, [9.0_dp, -0.75_dp, 7.5_dp, 1.5_dp])))
        call tfq_chebyshev_moments(prism, offsets, corners, 1, moments, status, bounds=bounds)
        call check('chebyshev_moments', all(near(moments, [9.0_dp, -1.5_dp, -1.5_dp, 0.0_dp])))
        call check('bounds', all(near([bounds], [real(dp) :: 0, 0, 0, 2, 2, 3])))

        call tfq_validate(prism, offsets, corners, status, properties=found)
        call check('validate', all(near([found%volume, found%area, found%centroid(3), found%inertia(3, 3), found%high(3)], &
                                        [9.0_dp, 30.0_dp, 1.5_dp, 5.5_dp, 3.0_dp])))
        call tfq_contains(prism, offsets, corners, reshape([1, 3, 2, 3, 3, 2]/2.0_dp, [3, 2]), inside, status)
        call check('contains', all(inside .eqv. [.true., .false.]))
        call tfq_contains(prism, offsets, corners, prism(:, :0), inside, status)
        call check('contains no points', status == TFQ_OK .and. size(inside) == 0)
    end subroutine

    subroutine tensor_space()
        type(tfq_options) :: options
        real(dp), allocatable :: moments(:), star_nodes(:, :), star_weights(:)
        integer, allocatable :: exponents(:, :)
        options%space = TFQ_SPACE_TENSOR
        options%axis_degrees(2:) = 1
        call check('space_size', all([tfq_space_size(2, options), tfq_space_size(2), tfq_space_size(11, options)] &
                                     == [12, 10, -1]))
        call tfq_exponents(2, exponents, status, options=options)
        call check('tensor exponents', size(exponents, 2) == 12 .and. all(exponents(:, 12) == [2, 1, 1]))
        call tfq_rule(prism, offsets, corners, 2, nodes, weights, status, options)
        call check('tensor rule', xxyz_is(prism_xxyz) .and. size(weights) <= 12)
        call tfq_compact_rule(prism, offsets, corners, 2, nodes, weights, status, options)
        call check('tensor compact_rule', xxyz_is(prism_xxyz) .and. size(weights) < 12)
        call tfq_star_rule(prism, offsets, corners, 4, star_nodes, star_weights, status)
        call tfq_compress_rule(star_nodes, star_weights, 2, nodes, weights, status, options)
        call check('tensor compress_rule', xxyz_is(prism_xxyz) .and. size(weights) <= 12)
        call tfq_monomial_moments(prism, offsets, corners, 2, [real(dp) :: 0, 0, 0], [real(dp) :: 1, 1, 1], moments, &
                                  status, options)
        call check('tensor moments', size(moments) == 12 .and. near(moments(12), prism_xxyz))
        call tfq_box_rule(prism, offsets, corners, 2, nodes, weights, status, options, report)
        call check_refusal(TFQ_BAD_OPTION, 'tensor')
    end subroutine

    ! A side has a vertex just above the lid's edge, which the lid does not list.
    subroutine mending()
        real(dp), parameter :: slit(3, 13) = reshape([prism, 0.9_dp, 0.0_dp, 3.01_dp], [3, 13])
        integer, parameter :: starts(9) = [offsets(:3), offsets(4:) + 1], loops(37) = [corners(:15), 13, corners(16:)]
        call tfq_rule(slit, starts, loops, 4, nodes, weights, status, report=report)
        call check('mended', xxyz_is(prism_xxyz) .and. report%mended > 0 .and. report%mended < 5e-3_dp)
        call tfq_validate(slit, starts, loops, status, tfq_options(mend=0), report=report)
        call check_refusal(TFQ_OPEN_SURFACE, 'mend')
    end subroutine

    subroutine refit()
        real(dp) :: taller(3, 12)
        taller = prism
        taller(3, :) = 1.001_dp*prism(3, :)
        call tfq_compact_rule(prism, offsets, corners, 4, nodes, weights, status)
        call tfq_refit_rule(taller, offsets, corners, 4, nodes, weights, status)
        call check('refit_rule', xxyz_is(prism_xxyz*1.001_dp**2))
        call tfq_refit_rule(prism, offsets, corners, 4, nodes(:, :1), weights(:1), status)
        call check('moved too far', status == TFQ_MOVED_TOO_FAR .and. near(sum(weights), 9.009_dp))
    end subroutine

    subroutine with_a_workspace()
        type(tfq_options) :: options
        integer :: degree
        options%workspace = tfq_workspace_new()
        do degree = 5, 4, -1
            call tfq_rule(prism, offsets, corners, degree, nodes, weights, status, options)
            call check('a workspace', c_associated(options%workspace) .and. xxyz_is(prism_xxyz))
        end do
        call tfq_workspace_free(options%workspace)
        call check('a freed workspace is null', .not. c_associated(options%workspace))
    end subroutine

    subroutine refusals()
        integer :: wrong(36)
        weights = [7.0_dp]
        call tfq_validate(prism, offsets(:8), corners, status, report=report)
        call check_refusal(TFQ_OPEN_SURFACE, 'face')
        call tfq_rule(transpose(prism), offsets, corners, 2, nodes, weights, status, report=report)
        call check_refusal(TFQ_BAD_ARGUMENT, 'the first extent of vertices is 12; it must be 3')
        call tfq_star_rule(prism, offsets, corners(:35), 2, nodes, weights, status, report=report)
        call check_refusal(TFQ_BAD_INDEX, 'face_offsets ends at 37, but face_vertices has 35 entries')
        wrong = corners
        wrong(13) = 0
        call tfq_rule(prism, offsets, wrong, 2, nodes, weights, status, report=report)
        call check_refusal(TFQ_BAD_INDEX, 'face 3')
        call tfq_rule(prism(:, :0), offsets(:0), corners(:0), 2, nodes, weights, status, report=report)
        call check_refusal(TFQ_NO_VOLUME, '')
        call tfq_rule(prism, offsets, corners, -3, nodes, weights, status, report=report)
        call check_refusal(TFQ_BAD_DEGREE, '-3')
        call tfq_rule(prism, offsets, corners, 2, nodes, weights, status, tfq_options(growth=1), report)
        call check_refusal(TFQ_BAD_OPTION, 'growth')
        call tfq_compress_rule(prism, [1.0_dp], 2, nodes, weights, status, report=report)
        call check_refusal(TFQ_BAD_ARGUMENT, 'input_weights')
        call tfq_composite_rule(apexes, spread([1, 2, 3, 4], 2, 10000), 100, nodes, weights, status, report=report)
        call check_refusal(TFQ_TOO_LARGE, 'over the limit')
        if (huge(0) == huge(0_c_int32_t)) then
            call tfq_composite_rule(apexes, spread([1, 2, 3, 4], 2, 20000), 100, nodes, weights, status, report=report)
            call check_refusal(TFQ_TOO_LARGE, 'default integer')
        end if
        call check('a refusal leaves the results as they were', size(weights) == 1 .and. all(near(weights, 7.0_dp)))
    end subroutine

    subroutine with_callbacks()
        use callbacks, only: cancel, count_in_prism
        procedure(tfq_progress_callback), pointer :: progress
        procedure(tfq_candidates_callback), pointer :: receive
        type(tfq_options) :: options
        integer, target :: counter

        counter = -1
        progress => cancel
        receive => count_in_prism
        options = tfq_options(candidates=TFQ_CANDIDATES_HALTON, initial_points=400)
        options%receive_candidates = c_funloc(receive)
        options%user_data = c_loc(counter)
        call tfq_rule(prism, offsets, corners, 3, nodes, weights, status, options, report)
        call check('candidates', report%rounds(1)%points_tried == 400 .and. &
                   report%rounds(report%round_count)%points_inside == counter)
        options%progress = c_funloc(progress)
        call tfq_rule(prism, offsets, corners, 6, nodes, weights, status, options, report)
        call check_refusal(TFQ_CANCELLED, 'cancelled')
    end subroutine

end program
