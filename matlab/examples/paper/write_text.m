function write_text(file, contents)
%WRITE_TEXT  Replace a file's contents by a string.

    [id, message] = fopen(file, 'w');
    if id < 0
        error('tfq:paper:cannotWrite', 'Cannot write "%s": %s', file, message);
    end
    fprintf(id, '%s', contents);
    fclose(id);
end
