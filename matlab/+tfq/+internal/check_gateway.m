function is_checked = check_gateway()
%CHECK_GATEWAY  Refuse a gateway that was not built from these .m files.

try
    stamp = tfq_gateway('stamp');
catch failure
    if strcmp(failure.identifier, 'tfq:gateway:notBuilt')
        rethrow(failure);
    end
    % Gateways up to version 0.2.0 have no stamp.
    stamp = '';
end
if ~strcmp(stamp, tfq.internal.stamp())
    error('tfq:gateway:otherVersion', ...
          'tetrafreeq: %s was built for another version of the toolbox. Restart, and run tfq_build.', ...
          which('tfq_gateway'));
end
is_checked = true;
end
