using Tensite.Expressions;
using Tensite.IO.Results;

namespace Tensite.IO.Export.Components;

/// <summary>A function of many points for MATLAB and Octave.</summary>
internal sealed class MatlabExport(SavedResult saved, Equation equation)
    : ComponentExport(new Routine(saved, equation, new(Reserved + Functions.Reserved)), Functions)
{
    private const string Layout = "The first index is the point: s(p), v(p,i), and A(p,i,j) for row i and column j.";

    private const string Reserved =
        "arguments break case catch classdef continue do else elseif end end_try_catch end_unwind_protect endarguments "
        + "endclassdef endenumeration endevents endfor endfunction endif endmethods endparfor endproperties endspmd endswitch "
        + "endwhile enumeration events for function global if methods otherwise parfor persistent properties return spmd switch "
        + "try until unwind_protect unwind_protect_cleanup while varargin varargout nargin nargout "
        + "size zeros points ";

    private static readonly FunctionNames Functions = new("MATLAB", spellings => spellings.Matlab);

    public string Write()
    {
        var code = new CodeText("%", " ...");
        Preamble.Write(code, Routine, $"Save as {Routine.Function}.m. {Layout}");
        code.Line();
        List<string> parameters = Routine.Arguments.ConvertAll(argument => argument.Identifier);
        code.Line($"function {Routine.Target.Identifier} = {Routine.Function}({string.Join(", ", parameters)})");
        code.Depth++;
        foreach (Variable scalar in Routine.Arguments.Where(argument => argument.Rank == 0))
        {
            // A row would spread against the columns into a matrix.
            code.Line($"{scalar.Identifier} = {scalar.Identifier}(:);");
        }

        if (Routine.Definitions.Append(Routine.Target).Any(variable => variable.Rank > 0))
        {
            IEnumerable<string> counts = parameters.Select(name => $"size({name},1)").DefaultIfEmpty("1");
            code.Line($"points = max([{string.Join(", ", counts)}]);");
        }

        foreach ((Variable variable, List<Assignment> assignments) in Steps())
        {
            if (variable.Rank > 0)
            {
                string extents = string.Join(", ", Enumerable.Repeat(variable.Size, variable.Rank));
                code.Line($"{variable.Identifier} = zeros(points, {extents});");
            }

            assignments.ForEach(item => code.Line($"{item.Left} = {item.Right};"));
        }

        code.Block("end");
        return code.ToString();
    }

    protected override string Element(Variable variable, int[] indices) =>
        $"{variable.Identifier}(:,{string.Join(',', indices.Select(index => index + 1))})";

    protected override string Sign(Operator op) => "." + op.Name();

    protected override Code Power(Code a, Code b, string? wholeExponent) => Code.Power(a, " .^ ", b);
}
