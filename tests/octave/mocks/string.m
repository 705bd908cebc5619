classdef string
    % What the toolbox uses of Matlab's class, for Octave.

    properties
        Text
    end

    methods
        function object = string(text)
            object.Text = text;
        end

        function text = char(object)
            text = object.Text;
        end
    end
end
