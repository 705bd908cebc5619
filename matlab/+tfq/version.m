function varargout = version(varargin)
%TFQ.VERSION  The version of tetrafreeq.
%   V = TFQ.VERSION() returns it as text, such as '1.2.3'.
%
%   Example:
%     disp(tfq.version())
%
%   See also tfq_build, tfq.rule.

[varargout{1:nargout}] = tfq_gateway('tfq.version', varargin{:});
end
