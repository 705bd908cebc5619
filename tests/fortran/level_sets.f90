! Level sets of any order.
include 'support.inc'

program level_sets
    use support
    implicit none

    ! A block frees its arrays, which the main program does not.
    block
        real(dp), parameter :: x(3) = [0.0_dp, 0.5_dp, 1.5_dp], y(2) = [0, 1], pi = acos(-1.0_dp)
        type(tfq_grid) :: background, grid
        integer, allocatable :: starts(:)
        real(dp), allocatable :: points(:, :)

        call tfq_background_of_planes(x, y, y, background, status)
        call tfq_level_set_nodes(background, 2, points, starts, status)
        call check('nodes', all(starts == [1, 28, 55]))
        call tfq_cut_by_level_set(sum(points**2, 1) - 1, 1, 3, background, grid, status, report=report)
        call check_refusal(TFQ_BAD_ARGUMENT, 'has 54 values')
        call tfq_cut_by_level_set(sum(points**2, 1) - 1, 1, 2, background, grid, status)
        call tfq_grid_rules(grid, 1, nodes, weights, starts, status)
        call check('an eighth of a ball', near(sum(weights * nodes(3, :)), pi / 16))
        call tfq_grid_free(grid)
        call tfq_grid_free(background)
    end block
    call summary()
end program
