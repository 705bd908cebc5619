function check_fcm()
%CHECK_FCM  Test the finite cell example: the patch test and the orders of convergence.

    [V, F] = fcm_solid();
    solutions = {@(x, y, z) 1 + x - 2 * y .* z + x .* y .* z, @(x, y, z) x.^2 .* y - z.^2 + x .* y .* z};
    sources = {@(x, y, z) 0 * x, @(x, y, z) 2 - 2 * y};
    for p = 1:2
        [u, space] = fcm_poisson(V, F, 4, p, sources{p}, solutions{p});
        l2_error = fcm_error(V, F, space, u, solutions{p});
        assert(l2_error < 1e-11, 'The patch test of degree %d errs by %g.', p, l2_error);
    end
    assert(all(abs(fcm_convergence([7, 14]) - [2, 3]) < 0.3), 'The order is not p + 1.');
    [u, space] = fcm_poisson(fcm_ball(), 4, 2, sources{2}, solutions{2});
    assert(fcm_error(fcm_ball(), space, u, solutions{2}) < 1e-11, 'The patch test fails on a ball.');
    fprintf('The finite cell example passed.\n');
end
