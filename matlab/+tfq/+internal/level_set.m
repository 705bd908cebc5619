function S = level_set(phi, order)
%LEVEL_SET  Check the arguments of TFQ.LEVEL_SET, and keep them until a grid is known.

    if nargin < 2
        error('tfq:level_set:tooFewArguments', 'tfq.level_set: the order is missing; see help tfq.level_set');
    end
    if ~(isnumeric(order) && isreal(order) && isscalar(order) && any(order == 1:10))
        error('tfq:level_set:badDegree', 'tfq.level_set: the order must be a whole number from 1 to 10');
    end
    if ~iscell(phi)
        phi = {phi};
    end
    is_valid = @(own) isa(own, 'function_handle') || (isnumeric(own) && isreal(own) && ~isempty(own));
    if isempty(phi) || ~all(cellfun(is_valid, phi(:)))
        error('tfq:level_set:badArgument', ...
              'tfq.level_set: phi must be a function, real values, or a cell array of such');
    end
    S = struct('level_sets', {phi(:)'}, 'order', double(order));
end
