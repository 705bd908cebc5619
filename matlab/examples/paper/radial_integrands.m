function integrands = radial_integrands()
%RADIAL_INTEGRANDS  The paper's f1, f2 and f3, as functions of the distance r from P0.
%   Each has its value(r), and for CONE_REFERENCE its along_ray(r), which is the
%   integral of value(t r) t^2 over t from 0 to 1.

    gaussian_along_ray = @(r) sqrt(pi) / 4 * gammainc(r.^2, 1.5) ./ r.^3;
    integrands = struct('name', {'f1', 'f2', 'f3'}, ...
                        'formula', {'exp(-r^2)', 'r^5', 'r'}, ...
                        'value', {@(r) exp(-r.^2), @(r) r.^5, @(r) r}, ...
                        'along_ray', {gaussian_along_ray, @(r) r.^5 / 8, @(r) r / 4});
end
