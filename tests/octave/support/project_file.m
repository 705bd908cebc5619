function file = project_file(varargin)
% A path from the root of the repository.
file = fullfile(fileparts(fileparts(which('tfq_build'))), varargin{:});
end
