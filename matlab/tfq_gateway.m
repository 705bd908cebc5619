function varargout = tfq_gateway(varargin) %#ok<STOUT>
%TFQ_GATEWAY  The compiled part of the toolbox. It is private: call the tfq functions.
%   The MEX file of this name takes the place of this file once it is built.
%
%   See also tfq_build, tfq.rule.

error('tfq:gateway:notBuilt', 'tetrafreeq is not built yet: run tfq_build here, or make octave in a shell');
end
