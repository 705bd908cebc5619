function check_outputs(name, count, most)
%CHECK_OUTPUTS  The gateway's error for too many outputs, for functions that make their own.

if count > most
    error(['tfq:' name ':tooManyOutputs'], 'tfq.%s: %d outputs were asked for, and the most is %d', name, count, most);
end
end
