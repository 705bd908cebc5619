! Isoparametric cells and Bezier sides, in Fortran.
include 'support.inc'

program curved
    use support
    implicit none
    ! A triangle with a parabola for its lowest side, which adds 0.4 to its area of 2.
    real(dp), parameter :: points(3, 6) = reshape([0, 0, 0, 20, 0, 0, 0, 20, 0, 10, -3, 0, 10, 10, 0, 0, 10, 0], [3, 6])/10.0_dp
    real(dp), parameter :: parabola(3, 3) = reshape([20, 0, 10, 10, -6, 10, 0, 0, 10], [3, 3])/10.0_dp
    real(dp), parameter :: triangle(2, 3) = points(:2, :3)
    type(tfq_mesh) :: flat, mesh
    integer, allocatable :: node_offsets(:)

    call tfq_mesh_from_cells_of_order(points, [1, 7], [1, 2, 3, 4, 5, 6], [2], mesh, status)
    call tfq_mesh_rules(mesh, 2, nodes, weights, node_offsets, status)
    call check('element', status == TFQ_OK .and. near(sum(weights), 2.4_dp))
    call tfq_mesh_from_cells_of_order(points, [1, 7], [1, 2, 3, 4, 5, 6], [3], mesh, status, report=report)
    call check_refusal(TFQ_BAD_ARGUMENT, 'cell 1: it has 6 nodes')

    call tfq_mesh_from_polygons(triangle, [1, 4], [1, 2, 3], flat, status)
    call tfq_mesh_with_curves(flat, [1, 4], parabola, mesh, status)
    call tfq_mesh_rules(mesh, 2, nodes, weights, node_offsets, status)
    call check('mesh with curves', status == TFQ_OK .and. near(sum(weights), 2.4_dp))
    call tfq_polygon_rule_with_curves(triangle, [1, 4], [1, 4], parabola, 1, nodes, weights, status)
    call check('polygon', status == TFQ_OK .and. near(sum(weights*nodes(1, :)), 4.0_dp/3 + 0.4_dp))
    deallocate (node_offsets) ! The main program does not free its arrays.
    call summary()
end program
