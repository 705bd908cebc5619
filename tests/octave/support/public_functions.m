function names = public_functions()
% The functions that users call, but for tfq_build.
inside = dir(project_file('matlab', '+tfq', '*.m'));
outside = dir(project_file('matlab', 'cubature_*.m'));
names = regexprep([strcat('tfq.', setdiff({inside.name}, {'Contents.m'})), {outside.name}], '\.m$', '');
end
