function [B, D] = spline_basis(planes, X)
%SPLINE_BASIS  The quadratic B-splines of an even grid, at points within it.
%   [B, D] = SPLINE_BASIS({x, y, z}, X) returns sparse matrices with a row for each point and
%   a column for each spline: B has the values, and D{k} the derivatives along axis k.

    [values, slopes, places] = deal(cell(1, 3));
    stride = 1;
    for k = 1:3
        cells = numel(planes{k}) - 1;
        h = planes{k}(2) - planes{k}(1);
        t = (X(:, k) - planes{k}(1)) / h;
        first = min(max(floor(t), 0), cells - 1);
        t = t - first;
        shape = [size(X, 1), 1 + 2 * (1:3 == k)];
        values{k} = reshape([(1 - t).^2, 1 + 2 * t .* (1 - t), t.^2] / 2, shape);
        slopes{k} = reshape([t - 1, 1 - 2 * t, t] / h, shape);
        places{k} = reshape((first + (0:2)) * stride, shape);
        stride = stride * (cells + 2);
    end
    rows = repmat((1:size(X, 1))', 27, 1);
    columns = reshape(1 + places{1} + places{2} + places{3}, [], 1);
    product = @(a, b, c) sparse(rows, columns, reshape(a .* b .* c, [], 1), size(X, 1), stride);
    B = product(values{:});
    D = {product(slopes{1}, values{2:3}), product(values{1}, slopes{2}, values{3}), ...
         product(values{1:2}, slopes{3})};
end
