! The options source and power, in Fortran.
include 'support.inc'

program sources
    use support
    implicit none
    real(dp), parameter :: square(2, 4) = reshape([0, 0, 1, 0, 1, 1, 0, 1], [2, 4])

    call tfq_polygon_rule(square, 3, nodes, weights, status, tfq_options(source=[1, 0, 0], power=-1))
    call check('square', status == TFQ_OK .and. near(sum(weights), 2*asinh(1.0_dp)))
    call tfq_rule(prism, offsets, corners, 2, nodes, weights, status, tfq_options(power=-2))
    call check('prism', status == TFQ_OK .and. near(sum(weights*sum(nodes**2, dim=1)), 9.0_dp))
    call tfq_polygon_rule(square, 3, nodes, weights, status, tfq_options(power=-2), report)
    call check_refusal(TFQ_BAD_OPTION, 'cannot be integrated')
    call summary()
end program
