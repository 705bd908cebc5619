function [values, problem] = sample_level_set(S, grid)
%SAMPLE_LEVEL_SET  The values of a struct from TFQ.LEVEL_SET on a grid, with a column for each level set.
%   PROBLEM says what is wrong, for the gateway to raise under the name of the user's call.

    S = tfq.internal.level_set(S.level_sets, S.order);
    is_function = cellfun(@(own) isa(own, 'function_handle'), S.level_sets);
    values = [];
    [sampled, problem] = sample(S.level_sets(is_function), grid, S.order);
    columns = S.level_sets;
    columns(is_function) = num2cell(sampled, 1);
    for k = find(~is_function)
        if isempty(problem)
            problem = misshapen(columns{k}, grid, S.order);
        end
        columns{k} = full(double(columns{k}(:)));
    end
    if isempty(problem) && any(diff(cellfun(@numel, columns)))
        problem = 'the level sets must all be at the vertices, or all be functions or at the cells'' nodes';
    end
    if isempty(problem)
        values = [columns{:}];
    end
end

function [values, problem] = sample(functions, grid, order)
% A large grid is taken in layers, so that its nodes need never be in memory at once.
    parts = repmat({grid}, 1, ~isempty(functions));
    if iscell(grid) && ~isempty(functions) && isnumeric(grid{end}) && all(diff(grid{end}) > 0)
        count = numel(grid{end}) - 1;
        step = ceil(2^20 / prod((order + 1) * cellfun(@numel, grid(1:end - 1))) / (order + 1));
        for k = 1:ceil(count / step)
            parts{k} = grid;
            parts{k}{end} = grid{end}((k - 1) * step + 1:min(k * step, count) + 1);
        end
    end
    problem = '';
    values = cell(numel(parts), numel(functions));
    for k = 1:numel(parts)
        X = num2cell(tfq.level_set_nodes(parts{k}, order), 1);
        for j = 1:numel(functions)
            own = functions{j}(X{:});
            if ~(isnumeric(own) && isreal(own) && numel(own) == numel(X{1}))
                problem = 'a level set must return a real number for each entry of its columns; use .* and .^';
                own = X{1};
            end
            values{k, j} = full(double(own(:)));
        end
    end
    values = reshape(vertcat(values{:}), [], max(numel(functions), 1));
    values = values(:, 1:numel(functions));
end

function problem = misshapen(values, grid, p)
% An array that is turned has the right number of values, and would give another shape.
    problem = '';
    if isvector(values)
        return
    end
    if iscell(grid) && numel(values) == prod(cellfun(@numel, grid))
        if ~isequal(size(values), cellfun(@numel, grid(:)'))
            problem = 'values at the vertices must have the shape of the grid, as from ndgrid';
        end
    elseif ~any(ismember(cumprod(size(values)), [(p + 1).^[2, 3], nchoosek(p + 2, 2), nchoosek(p + 3, 3)]))
        problem = 'values at the cells'' nodes must be a vector, or have a column for each cell';
    end
end
