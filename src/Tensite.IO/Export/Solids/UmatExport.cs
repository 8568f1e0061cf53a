using System.Globalization;
using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.IO.Export.Solids;

/// <summary>An Abaqus UMAT with the exact tangent. It is valid Fortran in both the fixed and the free form.</summary>
internal static class UmatExport
{
    private const string Indent = "      ";

    // A line goes on with an ampersand in column 73, which the fixed form ignores, and one in column 6.
    private static readonly string Header = string.Join("&\n     &", new[]
    {
        Indent + "subroutine umat(stress, statev, ddsdde, sse, spd, scd, rpl,",
        " ddsddt, drplde, drpldt, stran, dstran, time, dtime, temp,",
        " dtemp, predef, dpred, cmname, ndi, nshr, ntens, nstatv, props,",
        " nprops, coords, drot, pnewdt, celent, dfgrd0, dfgrd1, noel,",
        " npt, layer, kspt, jstep, kinc)",
    }.Select((line, i) => line.PadRight(i == 0 ? 72 : 66))).TrimEnd();

    private static readonly FunctionNames Functions = new("Fortran", spellings => spellings.Fortran);

    public static string Write(Solid solid)
    {
        if (!solid.Energy.IsOfDeformationGradient || solid.Argument.Size != 3)
        {
            throw new InputException(
                "A UMAT needs an energy of the deformation gradient in three dimensions. Export --to ufl instead.");
        }

        var code = new CodeText("!");
        solid.WritePreamble(code);
        List<string> properties = [.. solid.Others.SelectMany(symbol => Enumerable.Range(0, symbol.Type.ComponentCount)
            .Select(c => symbol.Rank == 0 ? symbol.Name : $"{symbol.Name}_{symbol.Type.ComponentName(c)}"))];
        code.Comment(properties.Count == 0
            ? "Use it with *USER MATERIAL and NLGEOM. It needs no constants."
            : $"Use it with *USER MATERIAL, NLGEOM and no *ORIENTATION. Its constants are {string.Join(", ", properties)}, in "
                + "SI.");
        code.Block(Header);
        code.Block(Driver(properties.Count));
        code.Block(Material(solid));
        return code.ToString();
    }

    private static string Driver(int properties) => string.Create(CultureInfo.InvariantCulture, $"""
              implicit none
              character(len=80) cmname
              integer ndi, nshr, ntens, nstatv, nprops, noel, npt, layer
              integer kspt, jstep(4), kinc
              double precision stress(ntens), statev(*), ddsdde(ntens,ntens)
              double precision sse, spd, scd, rpl, ddsddt(*), drplde(*), drpldt
              double precision stran(*), dstran(*), time(2), dtime, temp, dtemp
              double precision predef(*), dpred(*), props(*), coords(3)
              double precision drot(3,3), pnewdt, celent, dfgrd0(3,3)
              double precision dfgrd1(3,3), f(3,3), df(3,3), p(3,3), dp(3,3)
              double precision tau(3,3), dtau(3,3), volume
              integer i, k
              integer, parameter :: row(6) = [1, 2, 3, 1, 1, 2]
              integer, parameter :: col(6) = [1, 2, 3, 2, 3, 3]
              if (ndi /= 3) error stop 'This UMAT is not for plane stress.'
              if (nprops < {properties}) error stop 'This UMAT needs {properties} constants.'
              f = dfgrd1
              volume = f(1,1)*(f(2,2)*f(3,3) - f(2,3)*f(3,2))
              volume = volume - f(1,2)*(f(2,1)*f(3,3) - f(2,3)*f(3,1))
              volume = volume + f(1,3)*(f(2,1)*f(3,2) - f(2,2)*f(3,1))
        !     Column k of the tangent is the change of Kirchhoff's stress, over
        !     the volume, under a unit of engineering strain without spin.
              do k = 1, ntens
                df = 0d0
                df(row(k),:) = 0.5d0*f(col(k),:)
                df(col(k),:) = df(col(k),:) + 0.5d0*f(row(k),:)
                call tensite_material(f, df, props, sse, p, dp)
                tau = matmul(p, transpose(f))
                dtau = matmul(dp, transpose(f)) + matmul(p, transpose(df))
                do i = 1, ntens
                  stress(i) = tau(row(i),col(i))/volume
                  ddsdde(i,k) = dtau(row(i),col(i))/volume
                end do
              end do
        !     An element that is inside out, or beyond the limit of the energy,
        !     asks for a smaller increment.
              if (.not. (volume > 0d0 .and. abs(sse) < huge(sse))) then
                pnewdt = 0.25d0
              end if
              end subroutine umat

        """);

    // The change of the stress is its derivative in the length of a step along df, at no step.
    private static string Material(Solid solid)
    {
        var graph = new ScalarGraph();
        List<string> inputs = [];
        int Input(string text)
        {
            inputs.Add(text);
            return graph.Input(inputs.Count - 1);
        }

        static string Element(string name, int component) => $"{name}({component / 3 + 1},{component % 3 + 1})";
        int Stepped(int c) => graph.Add(Input(Element("f", c)), graph.Multiply(graph.Parameter(0), Input(Element("df", c))));
        Dictionary<string, int[]> leaves = new() { [solid.Argument.Name] = [.. Enumerable.Range(0, 9).Select(Stepped)] };
        int properties = 0;
        foreach (Symbol other in solid.Others)
        {
            leaves[other.Name] = [.. Enumerable.Range(0, other.Type.ComponentCount).Select(_ => Input($"props({++properties})"))];
        }

        var lowering = new Lowering(graph, leaf => leaves[leaf.Text]);
        Expression energy = solid.Potential;
        int[] stress = lowering.Lower(new Gradient(solid.Argument).Of(energy)!);
        var change = new Differentiation(graph, 0);
        (string Left, int Node)[] results =
        [
            ("w", lowering.Lower(energy)[0]),
            .. stress.Select((node, c) => (Element("p", c), node)),
            .. stress.Select((node, c) => (Element("dp", c), change.Of(node))),
        ];
        List<string> steps = Steps(graph, inputs, results);
        return string.Join('\n' + Indent, [
            "!     The energy w, the nominal stress p, and its change dp along df.",
            "subroutine tensite_material(f, df, props, w, p, dp)",
            "implicit none",
            "double precision f(3,3), df(3,3), props(*), w, p(3,3), dp(3,3)",
            $"double precision t({steps.Count - results.Length})",
            .. steps,
            "end subroutine tensite_material"]);
    }

    // One operation on a line, which keeps within the fixed form's 72 columns.
    private static List<string> Steps(ScalarGraph graph, List<string> inputs, (string Left, int Node)[] results)
    {
        var isUsed = new bool[graph.Nodes.Count];
        Array.ForEach(results, result => isUsed[result.Node] = true);
        for (int index = isUsed.Length - 1; index >= 0; index--)
        {
            if (isUsed[index] && graph.Nodes[index] is { Kind: NodeKind.Operation } node)
            {
                isUsed[node.A] = isUsed[node.B] = true;
            }
        }

        List<string> steps = [];
        var names = new string[isUsed.Length];
        foreach ((int index, Node node) in graph.Nodes.Index().Where(one => isUsed[one.Index]))
        {
            if (node.Kind == NodeKind.Operation)
            {
                names[index] = $"t({steps.Count + 1})";
                steps.Add($"{names[index]} = {Operation(graph, node, names[node.A], names[node.B])}");
            }
            else
            {
                names[index] = node.Kind == NodeKind.Input ? inputs[node.A]
                    : Literal(node.Kind == NodeKind.Constant ? node.Value : 0);
            }
        }

        return [.. steps, .. results.Select(result => $"{result.Left} = {names[result.Node]}")];
    }

    private static string Operation(ScalarGraph graph, Node node, string a, string b) => node.Operator switch
    {
        // The slope of a kink, which must have a value in the unloaded state too.
        Operator.Divide when graph.Nodes[node.B] is { Operator: Operator.Abs } size && size.A == node.A => $"sign(1d0, {a})",
        Operator.Add or Operator.Subtract or Operator.Multiply or Operator.Divide => $"{a} {node.Operator.Name()} {b}",
        Operator.Negate => $"-{a}",
        Operator.Power => $"{a}**{(CodeText.WholeExponent(graph.ValueOf(node.B)) is { } whole ? $"({whole})" : b)}",
        _ => Functions.Call(node.Operator, new Code(a), new Code(b)).Text,
    };

    private static string Literal(double value)
    {
        string text = CodeText.Literal(value);
        text = text.Contains('e', StringComparison.Ordinal) ? text.Replace('e', 'd') : text + "d0";
        return double.IsNegative(value) ? $"({text})" : text;
    }
}
