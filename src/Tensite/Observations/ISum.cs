namespace Tensite.Observations;

/// <summary>What some rows add to a total over all of them. It can travel to other ranks.</summary>
internal interface ISum<T>
    where T : ISum<T>
{
    static abstract T Read(BinaryReader reader);

    void Write(BinaryWriter writer);

    /// <summary>The total with the rows that come next. This one may be changed to hold it.</summary>
    T Plus(T later);
}
