function varargout = with_warning(action, identifier, pattern) %#ok<INUSL>
% The outputs of an action that must give that warning, with a message that matches the regular expression.
lastwarn('');
varargout = cell(1, nargout);
evalc('[varargout{:}] = action();');
[message, given] = lastwarn();
assert(strcmp(given, identifier) && ~isempty(regexp(message, pattern, 'once')), ...
       'expected %s with "%s", got %s: %s', identifier, pattern, given, message);
end
