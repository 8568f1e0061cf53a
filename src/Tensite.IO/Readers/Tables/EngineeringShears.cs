namespace Tensite.IO.Readers.Tables;

/// <summary>Halves the shear strains of Abaqus and ANSYS, which are twice the components of the tensor.</summary>
internal static class EngineeringShears
{
    public static List<DataArray> Halve(List<DataArray> arrays, List<string> notices)
    {
        foreach (IGrouping<string?, DataArray> shears in arrays.GroupBy(array => WriterOf(array.Name)))
        {
            if (shears.Key is null)
            {
                continue;
            }

            foreach (double[] values in shears.Select(array => array.Columns[0]))
            {
                for (int row = 0; row < values.Length; row++)
                {
                    values[row] /= 2;
                }
            }

            notices.Add($"{shears.Key} writes engineering shear strains, so the values of "
                + $"{Wording.List(shears.Select(array => array.Name))} were halved to give the tensor's components.");
        }

        return arrays.ConvertAll(array => WriterOf(array.Name) is null ? array : array with { IsHalved = true });
    }

    // Only names that no other program writes count, such as LE.LE12 and EPELXY. A plain E12 may be either kind.
    private static string? WriterOf(string name) => name.Split(" @")[0] switch
    {
        ['E', 'P', _, _, _, _] ansys
            when ansys[2..4] is "EL" or "PL" or "TO" or "TH" or "CR" or "TT" && ansys[4..] is "XY" or "YZ" or "XZ" => "ANSYS",
        var other when other.Split('.', '-', ':') is [var field, var component]
            && field is "E" or "LE" or "NE" or "EE" or "PE" or "IE" or "CE" or "VE" or "THE" or "ER"
            && component.StartsWith(field, StringComparison.Ordinal)
            && component[field.Length..] is "12" or "13" or "23" => "Abaqus",
        _ => null,
    };
}
