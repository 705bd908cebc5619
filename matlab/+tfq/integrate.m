function [value, varargout] = integrate(f, varargin)
%TFQ.INTEGRATE  Integrate a function over a polyhedron.
%   I = TFQ.INTEGRATE(FUN, V, F, DEGREE) applies the rule of TFQ.RULE to FUN, so it
%   is exact for polynomials of that degree. FUN(x, y, z) is called once, with
%   three columns of points inside the solid, and returns a column. If it returns
%   several columns, I is a row with the integral of each.
%
%   The forms of the solid and the options are those of TFQ.RULE.
%
%   Example:
%     V = [0 0 0; 1 0 0; 1 1 0; 0 1 0; 0 0 1];                 % a pyramid
%     F = {[1 2 3 4], [1 2 5], [2 3 5], [3 4 5], [4 1 5]};
%     tfq.integrate(@(x, y, z) [x .* y, z], V, F, 2)           % 1/20, 1/12
%
%   See also tfq.rule, tfq.monomial_moments.

tfq.internal.check_outputs('integrate', nargout, 1);
if nargin == 0 || ~isa(f, 'function_handle')
    error('tfq:integrate:badArgument', 'tfq.integrate: the first argument must be a function handle, f(x, y, z)');
end
[X, w] = tfq_gateway('tfq.integrate', varargin{:});
values = f(X(:, 1), X(:, 2), X(:, 3));
if ~(isnumeric(values) || islogical(values)) || ~ismatrix(values) || size(values, 1) ~= numel(w)
    error('tfq:integrate:badIntegrand', ...
          ['tfq.integrate: f(x, y, z) must return a row for each of the %d points, not a %s array of size %s. ' ...
           'Use .*, ./ and .^, and write a constant as c * ones(size(x)).'], ...
          numel(w), class(values), mat2str(size(values)));
end
value = w' * double(values);
end
