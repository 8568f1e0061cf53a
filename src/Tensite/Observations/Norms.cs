using Tensite.Execution;

namespace Tensite.Observations;

/// <summary>The Euclidean norms of several columns over some rows.</summary>
internal sealed record Norms(double[] Values) : ISum<Norms>
{
    public static Norms Read(BinaryReader reader) => new(reader.ReadArray<double>());

    public void Write(BinaryWriter writer) => writer.WriteArray(Values);

    public Norms Plus(Norms later) => new([.. Values.Zip(later.Values, double.Hypot)]);
}
