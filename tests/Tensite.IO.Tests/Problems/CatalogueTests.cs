using Tensite.IO.Problems.Naming;
using Tensite.IO.Readers;

namespace Tensite.IO.Tests.Problems;

public class CatalogueTests
{
    [Theory]
    [InlineData("T_xx;T_xy;T_yx;T_yy", "T", "1 2 3 4")]
    [InlineData("Tyy;Txy;Txx", "T", "3 2 2 1")]
    [InlineData("T11;T21;T22", "T", "1 2 2 3")]
    [InlineData("T_00;T_01;T_10;T_11", "T", "1 2 3 4")]
    [InlineData("T(1,1);T(1,2);T(2,2)", "T", "1 2 2 3")]
    [InlineData("T[0][0];T[0][1];T[1][1]", "T", "1 2 2 3")]
    [InlineData("T_XX;t_xy;T_Yy", "T", "1 2 2 3")]
    [InlineData("SX X;SX Y;SY Y;s_xx;s_yy;s_zz;s_xy;s_yz;s_zx", "s", "4 7 9 7 5 8 9 8 6")]
    [InlineData("T:0;T:1;T:2;T:3;T:4;T:5", "T", "1 4 6 4 2 5 6 5 3")]
    [InlineData("T:0;T:1;T:2;T:3", "T", "1 4 0 4 2 0 0 0 3")]
    [InlineData("T_0;T_1;T_2;T_3;T_4;T_5;T_6;T_7;T_8", "T", "1 2 3 4 5 6 7 8 9")]
    [InlineData("Txx;Tyy;Tzz;Txy", "T", "1 4 0 4 2 0 0 0 3")]
    [InlineData("dR11_dt;dR12_dt;dR22_dt", "dR_dt", "1 2 2 3")]
    [InlineData("flux_x;flux_y;flux_z", "flux", "1 2 3")]
    [InlineData("velocityx;velocityy;velocityz", "velocity", "1 2 3")]
    [InlineData("Velocity Y;Velocity X", "Velocity", "2 1")]
    [InlineData("x-velocity;y-velocity", "velocity", "1 2")]
    [InlineData("Velocity[j];Velocity[i];Velocity[k]", "Velocity", "2 1 3")]
    [InlineData("Velocity u;Velocity v", "Velocity", "1 2")]
    [InlineData("S-S11;S-S22;S-S12", "S", "1 3 3 2")]
    [InlineData("T_0;T_1;T_2;T_3;T_4;T_5;Points_0", "T", "1 4 6 4 2 5 6 5 3")]
    [InlineData("dudx;dvdx;dudy;dvdy", "grad_U", "1 3 2 4")]
    [InlineData("dU/dx;dU/dy;dV/dx;dV/dy", "grad_U", "1 2 3 4")]
    [InlineData("dBx_dx;dBx_dy;dBy_dx;dBy_dy", "grad_B", "1 2 3 4")]
    [InlineData("dx-velocity-dx;dy-velocity-dx;dx-velocity-dy;dy-velocity-dy", "grad_velocity", "1 3 2 4")]
    [InlineData("SX;SY;SZ;SXY;SYZ;SXZ;S1;S2;S3", "S", "1 4 6 4 2 5 6 5 3")]
    [InlineData("solid.sx;solid.sy;solid.sz;solid.sxy", "solid_s", "1 4 0 4 2 0 0 0 3")]
    [InlineData("sigma_x;sigma_y;sigma_xy", "sigma", "1 3 3 2")]
    [InlineData("sigma_xx;sigma_yy;tau_xy", "sigma", "1 3 3 2")]
    [InlineData("eps_x;eps_y;p;gamma_xy", "eps", "1 2 2 2")]
    [InlineData("u_x;u_y;u_xx;u_xy;u_yy", "u_vector", "1 2")]
    [InlineData("U_x;U_y;U+_x;U+_y", "U_plus", "3 4")]
    [InlineData("U:0;U:1;U:2", "U", "1 2 3")]
    [InlineData("U_x;U_y;u_x;u_y", "u", "3 4")]
    [InlineData("es.Ex @ t=1;es.Ey @ t=1", "es_E_t_1", "1 2")]
    [InlineData("応力_xx;応力_xy;応力_yy", "応力", "1 2 2 3")]
    public void Components_are_found_by_name(string columns, string name, string expected) =>
        Assert.Equal(expected, Positions(Trial.Columns(columns).Fields.Single(field => field.Name == name)));

    [Theory]
    [InlineData("c1;c2;c3")]
    [InlineData("I1;I2;I3")]
    [InlineData("x1;x2;x3;x4")]
    [InlineData("T_xx;T_xy")]
    [InlineData("R11;R22;R33")]
    [InlineData("u_x;u_z")]
    [InlineData("x;y;z;xx;xy;yy")]
    [InlineData("T100;T200;T300")]
    public void Columns_that_make_no_whole_stay_scalars(string columns) =>
        Assert.Equal(columns.Split(';'), Trial.Columns(columns).Fields.Select(field => field.Name));

    [Theory]
    [InlineData("y+;y;T*;T", "y_plus y T_star T")]
    [InlineData("G';G'';G*", "G_prime G_prime_prime G_star")]
    [InlineData("U;|U|;<U>;y+", "U abs_U mean_U y")]
    [InlineData("a/b;a-b;a_b", "a_b_2 a_b_3 a_b")]
    public void Headings_that_would_share_a_name_are_told_apart(string columns, string names)
    {
        Catalogue catalogue = Trial.Columns(columns);

        Assert.Equal(names.Split(' '), catalogue.Fields.Select(field => field.Name));
        Assert.Equal(catalogue.Fields, columns.Split(';').Select(heading => catalogue.Find(heading)));
    }

    [Fact]
    public void A_scalar_wins_over_the_column_of_an_array_whose_name_is_spelt_alike()
    {
        DataArray[] arrays = [new("U", [[1], [2]], ComponentLayout.Vector), new("U-0", [[3]])];
        var catalogue = new Catalogue([new DataFile("data", "test", arrays)], Location.Points);

        Assert.Equal([3, 1], new[] { catalogue.FindColumn("U_0"), catalogue.FindColumn("U:0") }.Select(c => c!.Values[0]));
    }

    [Fact]
    public void Three_parts_of_a_gradient_are_no_symmetric_tensor() =>
        Assert.Null(Trial.Columns("dudx;dudy;dvdy").Find("grad_U"));

    [Theory]
    [InlineData("grad(U)", "grad_U")]
    [InlineData("I", "I_")]
    [InlineData(" shear  stress, total ", "shear_stress_total")]
    [InlineData("2theta", "_2theta")]
    [InlineData("напряжение τ", "напряжение_τ")]
    [InlineData("=cmd|' /C'!A0", "cmd_C_A0")]
    public void Names_are_made_fit_for_expressions(string stored, string name) => Assert.Equal(name, FieldNames.Sanitise(stored));

    [Fact]
    public void An_exact_name_wins_over_another_letter_case_and_over_a_group()
    {
        Catalogue catalogue = Trial.Columns("t;T;T_x;T_y;Rho");
        Assert.Equal(
            ["1", "2", "3 4", "5"], ((string[])["t", "T", "T_vector", "rho"]).Select(name => Positions(catalogue.Find(name)!)));
    }

    [Fact]
    public void A_nested_name_is_found_by_its_last_part_unless_two_have_it()
    {
        Catalogue catalogue = Trial.Columns("flow/k;flow/p;solid/p");
        Assert.Equal("1", Positions(catalogue.Find("k")!));
        Assert.Equal("3", Positions(catalogue.Find("solid_p")!));
        Assert.Contains("'flow/p' in data or 'solid/p'", Assert.Throws<InputException>(() => catalogue.Find("p")).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("FoamSymmetric", 6, "1 2 3 2 4 5 3 5 6")]
    [InlineData("VtkSymmetric", 6, "1 4 6 4 2 5 6 5 3")]
    [InlineData("RowByRow", 4, "1 2 3 4")]
    [InlineData("Spherical", 1, "1 0 0 0 1 0 0 0 1")]
    public void An_array_follows_its_formats_order(string layout, int count, string expected)
    {
        var array = new DataArray(
            "A", [.. Enumerable.Range(1, count).Select(i => new double[] { i })], Enum.Parse<ComponentLayout>(layout));
        Assert.Equal(expected, Positions(new Catalogue([new DataFile("f", "test", [array])], Location.Points).Find("A")!));
    }

    [Fact]
    public void Point_and_cell_data_are_not_mixed()
    {
        DataArray[] arrays = [new("p", [[1, 1]]), new("q", [[2, 2]]), new("p", [[3]]) { Location = Location.Cells }];
        var cells = new Catalogue([new DataFile("f", "test", arrays)], Location.Cells);
        Assert.Equal("3", Positions(cells.Find("p")!));
        Assert.Null(cells.Find("q"));
        Assert.Contains("'q' is point data", cells.Missing("q"), StringComparison.Ordinal);
    }

    private static string Positions(StoredField field) =>
        string.Join(' ', field.Components.Select(column => (int)(column?.Values[0] ?? 0)));
}
