function [value, estimate, of_cells, varargout] = integrate(f, varargin)
%INTEGRATE  The work of TFQ.INTEGRATE.

tfq.internal.check_outputs('integrate', nargout, 3);
if nargin == 0 || ~isa(f, 'function_handle')
    error('tfq:integrate:badArgument', 'tfq.integrate: the first argument must be a function handle, f(x, y, z)');
end
of_cells = integrals(f, varargin);
value = sum(of_cells, 1);
if nargout > 1
    estimate = 2 * sum(largest_change(f, varargin, of_cells), 1);
end
end

function of_cells = integrals(f, inputs)
[X, w, offsets] = tfq_gateway('tfq.integrate', inputs{:});
coordinates = num2cell(X, 1);
if numel(coordinates) == 3 && ~any(X(:, 3)) && takes_two(f)
    % A mesh of the plane, with a third column of zeros.
    coordinates(3) = [];
end
values = f(coordinates{:});
if ~(isnumeric(values) || islogical(values)) || ~ismatrix(values) || size(values, 1) ~= numel(w)
    error('tfq:integrate:badIntegrand', ...
          ['tfq.integrate: f(x, y, z) must return a row for each of the %d points, not a %s array of size %s. ' ...
           'Use .*, ./ and .^, and write a constant as c * ones(size(x)).'], ...
          numel(w), class(values), mat2str(size(values)));
end
if isempty(offsets)
    of_cells = w' * double(values);
else
    count = numel(offsets) - 1;
    place = cumsum(accumarray(offsets, 1));
    of_cells = full(sparse(place(1:end - 1), (1:numel(w))', w, count, numel(w)) * double(values));
end
end

function yes = takes_two(f)
try
    yes = nargin(f) == 2;
catch
    % Built-in functions do not tell.
    yes = false;
end
end

function change = largest_change(f, inputs, of_cells)
% One other rule might agree by chance: on a rough function, the errors of all rules are about alike in size.
rule_count = 3;
is_name = cellfun(@(input) ischar(input) || isa(input, 'string'), inputs);
place = find([is_name, true], 1) - 1;
degree = double(inputs{place});
is_tensor = any(cellfun(@(input) strcmpi(char(input), 'tensor'), inputs(is_name)));
highest = 20 - 10 * is_tensor;

% The first call has warned of what was mended or assumed.
state = [warning('off', 'tfq:integrate:mended'), warning('off', 'tfq:integrate:assumedCavity')];
restore = onCleanup(@() warning(state));
change = zeros(size(of_cells));
for step = 1:rule_count
    inputs{place} = degree + step - (rule_count + 1) * (degree + step > highest);
    difference = abs(integrals(f, inputs) - of_cells);
    % MAX would pass over NaN.
    larger = difference > change | isnan(difference);
    change(larger) = difference(larger);
end
end
