function assert_error(action, identifier, pattern)
% The action raises that error, with a message that matches the regular expression.
try
    action();
catch failure
    assert(strcmp(failure.identifier, identifier) && ~isempty(regexp(failure.message, pattern, 'once')), ...
           'expected %s with "%s", got %s: %s', identifier, pattern, failure.identifier, failure.message);
    return
end
error('tfq:tests:noError', 'expected %s from %s', identifier, func2str(action));
end
