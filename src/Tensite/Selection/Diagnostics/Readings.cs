using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Observations;
using Tensite.Units;

namespace Tensite.Selection.Diagnostics;

/// <summary>Another way to read some stored tensors.</summary>
/// <param name="Fields">Their names.</param>
/// <param name="Cause">What would be true of the file, as a clause.</param>
/// <param name="Key">What mends it in their lines of [fields].</param>
/// <param name="Change">Gives a tensor as it would then be.</param>
internal sealed record Reading(IReadOnlyList<string> Fields, string Cause, string Key, Func<Field, Field> Change)
{
    public string Advice =>
        $"Add {Key} to the line{(Fields.Count > 1 ? "s" : "")} of {string.Join(" and ", Fields)} under [fields], "
        + $"as in {Fields[0]} = {{ {Key} }}.";

    public Field Apply(Field source) => Fields.Contains(source.Name) ? Change(source) : source;
}

/// <summary>The conventions in which tensors are commonly stored, and mistaken for one another.</summary>
internal static class Readings
{
    // The orders in which solvers write a symmetric tensor, and the other orders of its shear components.
    private static readonly string[] InSpace =
    [
        "xx yy zz xy yz xz", "xx yy zz xy xz yz", "xx yy zz yz xz xy", "xx yy zz xz yz xy", "xx yy zz yz xy xz",
        "xx yy zz xz xy yz", "xx xy xz yy yz zz", "xx xy yy xz yz zz",
    ];

    private static readonly string[] InPlane = ["xx yy xy", "xx xy yy"];

    /// <summary>
    /// The likelier readings first. One writer usually stores all its tensors alike, so they are also changed together.
    /// </summary>
    public static IEnumerable<Reading> Of(IEnumerable<Field> sources, Origins origins)
    {
        Field[] tensors =
            [.. sources.Where(source => source is { Rank: 2, Size: > 1 } && !origins.DerivativeErrors.ContainsKey(source.Name))];
        Field[] symmetric = Array.FindAll(tensors, tensor => tensor.Symbol.Symmetry == Symmetry.Symmetric);
        string OrderOf(Field tensor) => origins.StoredOrders.GetValueOrDefault(tensor.Name) ?? Orders(tensor)[0];

        // A strain or its rate has no unit of mass.
        IEnumerable<Reading> ofShear = Together(symmetric, tensor => tensor.Dimension.ToString())
            .OrderBy(alike => alike[0].Dimension != Dimension.None && alike[0].Dimension != Dimension.OfTime.Pow(-1))
            .Select(EngineeringShear);
        IEnumerable<Reading> ofOrder =
            from alike in Together(symmetric, OrderOf)
            let stored = OrderOf(alike[0])
            from order in Orders(alike[0])
            where order != stored && order.Length == stored.Length
            select new Reading(
                Names(alike), $"the components of {Listed(alike)} are stored in another order, {order}", $"order = \"{order}\"",
                tensor => Reordered(tensor, stored, order));
        IEnumerable<Reading> ofTranspose = tensors.Where(tensor => tensor.Symbol.Symmetry == Symmetry.General).Select(Transposed);
        return [.. ofShear, .. ofOrder, .. ofTranspose];
    }

    public static Reading Transposed(Field tensor) => new(
        [tensor.Name], $"{tensor.Name} is stored transposed", "transposed = true",
        own => With(own, (row, column) => own.Components[column * own.Size + row]));

    private static Reading EngineeringShear(Field[] alike) => new(
        Names(alike), $"{Listed(alike)} holds engineering shear strains, which are twice the tensor's components",
        "shear = \"engineering\"",
        own => With(own, (row, column) => Columns.Scaled(own.Components[row * own.Size + column], row == column ? 1 : 0.5)));

    private static string[] Orders(Field tensor) => tensor.Size == 3 ? InSpace : InPlane;

    private static string[] Names(Field[] tensors) => Array.ConvertAll(tensors, tensor => tensor.Name);

    private static string Listed(Field[] tensors) => string.Join(" and ", Names(tensors));

    // Each set of tensors that are alike, and then each tensor alone.
    private static IEnumerable<Field[]> Together(Field[] tensors, Func<Field, string> kind) =>
        tensors.GroupBy(kind).Where(alike => alike.Count() > 1).Select(alike => alike.ToArray()).Concat(tensors.Chunk(1));

    private static Field Reordered(Field tensor, string stored, string order)
    {
        string[] taken = stored.Split(' '), meant = order.Split(' ');
        return With(tensor, (row, column) =>
        {
            string name = $"{"xyz"[Math.Min(row, column)]}{"xyz"[Math.Max(row, column)]}",
                source = taken[Array.IndexOf(meant, name)];
            return tensor.Components[(source[0] - 'x') * tensor.Size + source[1] - 'x'];
        });
    }

    private static Field With(Field tensor, Func<int, int, double[]> component) => new(
        tensor.Name,
        2,
        [.. Enumerable.Range(0, tensor.Components.Length).Select(c => component(c / tensor.Size, c % tensor.Size))],
        tensor.DeclaredUnit,
        tensor.Resolution);
}
