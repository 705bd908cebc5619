function exponents = all_exponents(degree)
% The rows [i j k] up to a total degree, in the order 1, x, y, z, xx, xy, xz, yy, ...
[i, j, k] = ndgrid(0:degree);
exponents = [i(:), j(:), k(:)];
exponents = sortrows([sum(exponents, 2), exponents], [1 -2 -3]);
exponents = exponents(exponents(:, 1) <= degree, 2:4);
end
