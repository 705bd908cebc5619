! Cut grids, level sets and clipping.
include 'support.inc'

program grids
    use support
    implicit none

    ! A block frees its arrays, which the main program does not.
    block
        real(dp), parameter :: x(4) = [0.0_dp, 1.0_dp, 1.5_dp, 3.0_dp], y(3) = [0, 1, 2], z(2) = [0, 3]
        type(tfq_grid) :: grid
        type(tfq_options) :: options
        integer(c_int8_t), allocatable :: states(:, :, :)
        integer, allocatable :: node_offsets(:), statuses(:), cut(:), touched(:), new_offsets(:), new_corners(:)
        real(dp), allocatable :: normals(:, :), fractions(:), vertices(:, :)
        real(dp) :: values(4, 3, 2)

        call tfq_grid_rules(grid, 2, nodes, weights, node_offsets, status, report=report)
        call check_refusal(TFQ_BAD_ARGUMENT, 'the grid is empty')
        call tfq_cut_grid(prism, offsets, corners, x, y(3:1:-1), z, grid, status, report=report)
        call check_refusal(TFQ_BAD_ARGUMENT, 'along y must increase, but plane 2')

        call tfq_cut_grid(prism, offsets, corners, x, y, z, grid, status)
        call tfq_grid_view(grid, status, states, cut, touched)
        call check('states', all(shape(states) == [3, 2, 1]) .and. states(1, 2, 1) == TFQ_CELL_STATE_INSIDE &
                   .and. states(2, 2, 1) == TFQ_CELL_STATE_OUTSIDE .and. states(3, 1, 1) == TFQ_CELL_STATE_CUT)
        call check('lists', all(cut == [3]) .and. all(touched == [1, 2, 3, 4]))
        call tfq_grid_fractions(grid, fractions, status, cells=[3, 5])
        call check('fractions', all(near(fractions, [1.0_dp/3, 0.0_dp])))

        options%space = TFQ_SPACE_TENSOR
        call tfq_grid_rules(grid, 2, nodes, weights, node_offsets, status, options=options, statuses=statuses)
        call check('rules', xxyz_is(prism_xxyz) .and. node_offsets(2) == 9 .and. all(statuses == TFQ_OK))
        call tfq_grid_rules(grid, 0, nodes, weights, node_offsets, status, cells=[1, 3], kind=TFQ_KIND_COMPACT, &
                            degrees=[1, 3], full=.false.)
        call check('cut cells alone', node_offsets(2) == 1 .and. near(sum(weights*nodes(3, :)**3), 81.0_dp/8))
        call tfq_grid_surface_rules(grid, 1, nodes, weights, node_offsets, status, normals=normals)
        call check('surface', near(sum(weights), 30.0_dp) .and. near(sum(weights*nodes(2, :)*normals(2, :)), 9.0_dp))
        call tfq_grid_free(grid)
        call tfq_grid_free(grid)

        options%open_patch = 1
        call tfq_cut_grid(reshape([0, 0, 1, 3, 0, 1, 0, 2, 1]*1.0_dp, [3, 3]), [1, 4], [1, 2, 3], x, y, z, grid, status, &
                          options=options)
        call tfq_grid_surface_rules(grid, 1, nodes, weights, node_offsets, status, normals=normals)
        call check('open patch', near(sum(weights*nodes(1, :)*normals(3, :)), 3.0_dp))
        call tfq_grid_free(grid)

        call tfq_clip(prism, offsets, corners, reshape([0, 0, 1, 1, -1, -1, 0, -2]*1.0_dp, [4, 2]), vertices, &
                      new_offsets, new_corners, status)
        call tfq_rule(vertices, new_offsets, new_corners, 1, nodes, weights, status)
        call check('clip', near(sum(weights), 1.0_dp))
        call tfq_clip(prism, offsets, corners, reshape([1, 0, 0, 0]*1.0_dp, [4, 1]), vertices, new_offsets, new_corners, &
                      status)
        call check('nothing left', status == TFQ_OK .and. size(vertices) == 0 .and. size(new_offsets) == 1)

        values = spread(spread(x - 1.25_dp, 2, 3), 3, 2)
        call tfq_level_set_solid(values, x, y, z, vertices, new_offsets, new_corners, status)
        call tfq_rule(vertices, new_offsets, new_corners, 1, nodes, weights, status)
        call check('level set', near(sum(weights), 7.5_dp))
        call tfq_level_set_solid(values, y, x, z, vertices, new_offsets, new_corners, status, report=report)
        call check_refusal(TFQ_BAD_ARGUMENT, 'there are 4 by 3 by 2 values')
    end block

    ! A tetrahedron whose tip the prism cuts off, and a square whose right side lies in the wall between two cells.
    block
        real(dp), parameter :: tip(3, 4) = reshape([0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 6], [3, 4])
        real(dp), parameter :: square(2, 4) = reshape([0, 0, 1, 0, 1, 1, 0, 1], [2, 4])
        type(tfq_mesh) :: mesh
        type(tfq_grid) :: background, grid
        type(tfq_options) :: options
        integer, allocatable :: node_offsets(:), labels(:), beyond(:), cells(:, :)

        call tfq_mesh_from_cells(tip, [1, 5], [1, 2, 3, 4], mesh, status)
        call tfq_background_of_mesh(mesh, background, status)
        call tfq_cut_background(prism, offsets, corners, background, grid, status)
        options%side = TFQ_SIDE_OUTSIDE
        call tfq_grid_rules(grid, 2, nodes, weights, node_offsets, status, options=options)
        call check('the outside in a mesh', status == TFQ_OK .and. near(sum(weights), 0.5_dp))

        call tfq_cut_grid(square, [1, 3, 5, 7, 9], [1, 2, 2, 3, 3, 4, 4, 1], [-1.0_dp, 1.0_dp, 2.0_dp], &
                          [0.0_dp, 1.0_dp], [real(dp) ::], grid, status)
        call tfq_grid_wall_rules(grid, 1, nodes, weights, node_offsets, status, walls=[2, 3], options=options, &
                                 cells=cells)
        call check('walls', status == TFQ_OK .and. near(sum(weights), 1.0_dp) .and. all(cells(:, 1) == [2, 0]))
        options%side = TFQ_SIDE_INSIDE
        options%beyond = 1
        call tfq_grid_surface_rules(grid, 1, nodes, weights, node_offsets, status, options=options, &
                                    labels=[5, 6, 5, 7], node_labels=labels, beyond=beyond)
        call check('labels', all(labels == [5, 5, 6, 7]) .and. all(beyond == [0, 0, 2, 1]))
        call tfq_grid_free(background)
        call tfq_grid_free(grid)
    end block
    call summary()
end program
