! Every call that makes rules takes a kind, and every call on a solid takes a polygon.
include 'support.inc'

program kinds_and_plane
    use support
    implicit none
    ! The base of the prism is the section prism(:2, :6).
    integer, parameter :: edge_offsets(7) = [1, 3, 5, 7, 9, 11, 13], ends(12) = [1, 2, 3, 2, 3, 4, 4, 5, 6, 5, 6, 1]
    real(dp), parameter :: letter(2, 6) = prism(:2, :6), letter_xxy = prism_xxyz/4.5_dp

    call kinds(TFQ_KIND_COMPACT)
    call kinds(TFQ_KIND_DENSE)
    call rules_in_the_plane()
    call questions_in_the_plane()
    call what_is_assumed()
    call groups_of_faces()
    deallocate (nodes, weights)
    call summary()

contains

    logical function xxy_is(exact)
        real(dp), intent(in) :: exact
        xxy_is = status == TFQ_OK .and. size(nodes, 1) == 2 .and. near(sum(weights*nodes(1, :)**2*nodes(2, :)), exact)
    end function

    ! It passes on an absent list of cells, as a user's own wrapper would.
    subroutine kinds(kind, cells)
        integer, intent(in) :: kind
        integer, intent(in), optional :: cells(:)
        type(tfq_mesh) :: mesh
        type(tfq_grid) :: grid
        integer, allocatable :: starts(:)
        integer :: numbers(5) = [1, 99, 3, 99, 5]
        call tfq_rule(prism, offsets, corners, 4, nodes, weights, status, kind=kind)
        call check('rule', xxyz_is(prism_xxyz) .and. (size(weights) > 35 .eqv. kind == TFQ_KIND_DENSE))
        call tfq_polygon_rule(letter, 3, nodes, weights, status, kind=kind)
        call check('polygon_rule', xxy_is(letter_xxy))
        call tfq_mesh_init(mesh, prism, offsets, corners, [1, 9], [1, 2, 3, 4, 5, 6, 7, 8], status)
        call tfq_mesh_rules(mesh, 4, nodes, weights, starts, status, cells, kind)
        call check('mesh_rules', xxyz_is(prism_xxyz))
        call tfq_face_rules(mesh, 2, nodes, weights, starts, status, kind=kind)
        call check('face_rules', status == TFQ_OK .and. near(sum(weights), 30.0_dp))
        call tfq_face_rules(mesh, 2, nodes, weights, starts, status, faces=numbers(5:1:-2), kind=kind)
        call check('a section as the list', status == TFQ_OK .and. near(sum(weights), 3.0_dp + 6 + 3))
        call tfq_cut_grid(prism, offsets, corners, [0.0_dp, 0.7_dp, 3.0_dp], [0.0_dp, 2.0_dp], [0.0_dp, 4.0_dp], &
                          grid, status)
        call tfq_grid_rules(grid, 4, nodes, weights, starts, status, kind=kind)
        call check('grid_rules', xxyz_is(prism_xxyz))
        call tfq_grid_surface_rules(grid, 2, nodes, weights, starts, status, kind=kind)
        call check('grid_surface_rules', status == TFQ_OK .and. near(sum(weights), 30.0_dp))
        call tfq_grid_free(grid)
    end subroutine

    subroutine rules_in_the_plane()
        real(dp), allocatable :: many(:, :), their_weights(:)
        call tfq_dense_rule(letter, edge_offsets, ends, 3, nodes, weights, status)
        call check('dense_rule', xxy_is(letter_xxy))
        call tfq_composite_rule(letter, reshape([1, 2, 3, 1, 3, 4, 1, 4, 5, 1, 5, 6], [3, 4]), 3, &
                                nodes, weights, status)
        call check('composite_rule', xxy_is(letter_xxy))
        call tfq_star_rule(letter, edge_offsets, ends, 3, many, their_weights, status)
        call tfq_compress_rule(many, their_weights, 3, nodes, weights, status)
        call check('star_rule and compress_rule', xxy_is(letter_xxy) .and. size(weights) <= 10)
        call tfq_compact_rule(letter, edge_offsets, ends, 3, nodes, weights, status)
        call tfq_refit_rule(1.001_dp*letter, edge_offsets, ends, 3, nodes, weights, status)
        call check('compact_rule and refit_rule', xxy_is(letter_xxy*1.001_dp**5))
    end subroutine

    subroutine questions_in_the_plane()
        real(dp), allocatable :: moments(:), part(:, :)
        integer, allocatable :: exponents(:, :), part_offsets(:), part_ends(:)
        logical, allocatable :: inside(:)
        real(dp) :: bounds(2, 2)
        type(tfq_properties) :: found
        type(tfq_mesh) :: mesh
        call tfq_exponents(2, exponents, status, dimension=2)
        call check('exponents', all(shape(exponents) == [2, tfq_space_size(2, dimension=2)]) &
                   .and. all(exponents(:, 5) == 1))
        call tfq_monomial_moments(letter, edge_offsets, ends, 2, [0.0_dp, 0.0_dp], [1.0_dp, 1.0_dp], moments, status)
        call check('monomial_moments', near(moments(5), 1.75_dp))
        call tfq_chebyshev_moments(letter, edge_offsets, ends, 1, moments, status, bounds=bounds)
        call check('chebyshev_moments', all(near([moments, bounds], [real(dp) :: 3, -0.5, -0.5, 0, 0, 2, 2])))
        call tfq_contains(letter, edge_offsets, ends, reshape([1, 3, 3, 3]/2.0_dp, [2, 2]), inside, status)
        call check('contains', all(inside .eqv. [.true., .false.]))
        call tfq_clip(letter, edge_offsets, ends, -reshape([1, 1, 2]*1.0_dp, [3, 1]), &
                      part, part_offsets, part_ends, status)
        call tfq_validate(part, part_offsets, part_ends, status, properties=found)
        call check('clip and validate', all(near([found%volume, found%centroid], [6, 7, 7, 0]/6.0_dp)))
        call tfq_mesh_from_cells(prism(:, :6), [1, 7], [1, 2, 3, 4, 5, 6], mesh, status)
        call tfq_mesh_rules(mesh, 1, nodes, weights, part_offsets, status)
        call check('a third column of zeros', status == TFQ_OK .and. near(sum(weights), 3.0_dp))
    end subroutine

    ! A tetrahedron of volume 36, and one of volume 1/6. Both turn outward.
    subroutine what_is_assumed()
        integer :: i
        integer, parameter :: faces(12) = [1, 3, 2, 1, 2, 4, 2, 3, 4, 1, 4, 3], starts(9) = [(1 + 3*i, i=0, 8)]
        real(dp) :: vertices(3, 8)
        vertices(:, :4) = 6*apexes(:, :4)
        vertices(:, 5:) = apexes(:, :4) + 1
        call tfq_validate(vertices, starts, [faces, faces + 4], status, report=report)
        call check('a cavity', near(report%volume, 36 - 1/6.0_dp) .and. report%assumed_cavities == 1)
        vertices(1, 5:) = vertices(1, 5:) - 2 + sqrt(1e-7_dp)
        call tfq_validate(vertices, starts, [faces, faces + 4], status, tfq_options(uncertainty=0), report=report)
        call check_refusal(TFQ_SELF_INTERSECTION, '')
        call tfq_validate(vertices, starts, [faces, faces + 4], status, tfq_options(uncertainty=1e-3_dp), report=report)
        call check('within the uncertainty', status == TFQ_OK .and. abs(report%volume - 36 - 1/6.0_dp) < 1e-6_dp)
        vertices(1, 5:) = apexes(1, :4) - 0.5_dp
        call tfq_validate(vertices, starts, [faces, faces + 4], status, tfq_options(fill=TFQ_FILL_UNION), report=report)
        call check('a union', status == TFQ_OK .and. near(report%volume, 36 + 7/48.0_dp))
    end subroutine

    subroutine groups_of_faces()
        type(tfq_mesh) :: mesh
        integer, allocatable :: offsets(:), numbers(:)
        call tfq_mesh_from_cells(apexes(:, :4), [1, 5], [1, 2, 3, 4], mesh, status)
        call tfq_face_group_rules(mesh, [9, 9, -9, 9], 2, nodes, weights, offsets, numbers, status, &
                                  options=tfq_options(normal_degree=2))
        call check('a group', status == TFQ_OK .and. all(numbers == [9]) .and. near(sum(weights), (3 + sqrt(3.0_dp))/2))
    end subroutine

end program
