namespace Tensite.IO.Results;

/// <summary>The Voigt matrix and the engineering constants in the result file.</summary>
internal static class StiffnessJson
{
    public static void Write(JsonOutput json, Stiffness stiffness)
    {
        json.Text("stress", stiffness.Stress);
        json.Text("strain", stiffness.Strain);
        json.Text("unit", stiffness.Unit);
        json.Numbers("voigt", stiffness.Voigt.SelectMany(row => row));
        json.Objects("constants", stiffness.Constants, constant =>
        {
            json.Text("name", constant.Name);
            json.Number("value", constant.Value);
            json.Text("unit", constant.Unit);
            EquationJson.Write(json, constant.Uncertainty);
        });
    }

    public static Stiffness Read(JsonInput json)
    {
        double[] entries = json["voigt"].List(item => item.Number());
        int size = entries.Length switch { 36 => 6, 9 => 3, _ => throw json["voigt"].Wrong("a list of 36 or 9 numbers") };
        return new Stiffness(json["stress"].Text(), json["strain"].Text(), [.. entries.Chunk(size)])
        {
            Unit = json["unit"].Optional?.Text(),
            Constants = json["constants"].List(item => new ElasticConstant(item["name"].Text(), item["value"].Number())
            {
                Unit = item["unit"].Optional?.Text(),
                Uncertainty = EquationJson.ReadUncertainty(item),
            }),
        };
    }
}
