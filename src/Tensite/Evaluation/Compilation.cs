using Tensite.Expressions;

namespace Tensite.Evaluation;

/// <summary>A graph whose leaves are bound to columns of data. Not safe to share between threads.</summary>
internal sealed class Compilation
{
    private readonly List<double[]> _columns = [];
    private readonly Dictionary<double[], int> _columnPlaces = [];
    private readonly Dictionary<string, int> _parameters = [];
    private readonly Lowering _lowering;

    /// <param name="columnsOf">Gives the components of a symbol or a derivative.</param>
    public Compilation(Func<Expression, double[][]> columnsOf) => _lowering = new Lowering(Graph, leaf =>
        leaf is Parameter parameter
            ? [Graph.Parameter(ParameterIndex(parameter.Name))]
            : Array.ConvertAll(columnsOf(leaf), Load));

    public ScalarGraph Graph { get; } = new();

    public IReadOnlyList<double[]> Columns => _columns;

    public int[] Lower(Expression expression) => _lowering.Lower(expression);

    public int ParameterIndex(string name) =>
        _parameters.TryAdd(name, _parameters.Count) ? _parameters.Count - 1 : _parameters[name];

    public int Load(double[] column)
    {
        if (column.Length == 1)
        {
            return Graph.Constant(column[0]);
        }

        if (_columnPlaces.TryAdd(column, _columns.Count))
        {
            _columns.Add(column);
        }

        return Graph.Input(_columnPlaces[column]);
    }

    /// <summary>One array per node. Equal nodes share theirs, and a node that is a column of the data is not copied.</summary>
    public double[][] Run(int[] nodes, int count)
    {
        var arrays = new Dictionary<int, double[]>();
        List<int> computed = [];
        foreach (int node in nodes)
        {
            if (Graph.Nodes[node].Kind == NodeKind.Input)
            {
                arrays[node] = _columns[Graph.Nodes[node].A];
            }
            else if (!arrays.ContainsKey(node))
            {
                // Fresh zero pages cost no memory until they are written.
                arrays[node] = new double[count];
                if (Graph.ValueOf(node) != 0)
                {
                    computed.Add(node);
                }
            }
        }

        if (computed.Count > 0)
        {
            new Tape(Graph, [.. computed]).Run(_columns, [], 0, [.. computed.Select(node => arrays[node].AsMemory())]);
        }

        return Array.ConvertAll(nodes, node => arrays[node]);
    }
}
