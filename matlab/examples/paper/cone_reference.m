function [value, change] = cone_reference(V, F, P0, integrand)
%CONE_REFERENCE  The integral of a function of the distance from P0, to rounding error.
%   [VALUE, CHANGE] = CONE_REFERENCE(V, F, P0, INTEGRAND) integrates one of the
%   RADIAL_INTEGRANDS over the solid with the outward triangles F. It uses nothing of tfq.
%
%   A fixed rule converges slowly when the integrand has a kink at P0. But the solid is
%   the signed sum of the cones from P0 over its triangles, and along each ray from P0
%   the integral is known. What remains is smooth on each triangle, where the order of
%   a Gauss rule is doubled until the result settles. CHANGE adds up what the last
%   doublings changed, relative to VALUE.

    a = V(F(:, 1), :) - P0;
    b = V(F(:, 2), :) - P0;
    c = V(F(:, 3), :) - P0;
    determinants = dot(a, cross(b - a, c - a, 2), 2);

    cones = zeros(size(determinants));
    changes = cones;
    unsettled = find(determinants ~= 0);
    for order = 2.^(2:9)
        [nodes, weights] = triangle_rule(order);
        r = zeros(numel(weights), numel(unsettled));
        for dim = 1:3
            r = hypot(r, nodes * [a(unsettled, dim), b(unsettled, dim), c(unsettled, dim)]');
        end
        refined = determinants(unsettled) .* pairwise_sum(weights .* integrand.along_ray(r))';
        changes(unsettled) = abs(refined - cones(unsettled));
        cones(unsettled) = refined;
        unsettled = find(changes > 16 * eps * max(abs(cones), mean(abs(cones))));
        if isempty(unsettled)
            break
        end
    end
    value = pairwise_sum(cones);
    change = sum(changes) / abs(value);
    if ~isempty(unsettled)
        warning('tfq:paper:reference', 'The reference for %s has settled only to %.0e.', ...
                integrand.name, change);
    end
end

function [nodes, weights] = triangle_rule(order)
% The square's Gauss rule collapsed onto a triangle of area 1/2, in barycentric coordinates.
    [x, w] = gauss_legendre(order);
    [s, t] = ndgrid(x);
    nodes = [1 - s(:), s(:) .* (1 - t(:)), s(:) .* t(:)];
    weights = reshape((w .* x) * w', [], 1);
end

function [x, w] = gauss_legendre(order)
% The rule on [0, 1], by Newton's method from the asymptotic roots.
    x = cos(pi * ((1:order)' - 0.25) / (order + 0.5));
    for step = 1:6
        previous = ones(order, 1);
        current = x;
        for k = 2:order
            next = ((2 * k - 1) * x .* current - (k - 1) * previous) / k;
            previous = current;
            current = next;
        end
        slope = order * (previous - x .* current) ./ (1 - x.^2);
        x = x - current ./ slope;
    end
    w = 1 ./ ((1 - x.^2) .* slope.^2);
    x = (1 + x) / 2;
end
