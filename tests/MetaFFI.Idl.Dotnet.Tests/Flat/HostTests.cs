namespace MetaFFI.Idl.Dotnet.Tests.Flat;

public sealed class HostTests
{
    public static IEnumerable<object[]> Corpus =>
        from sample in (string[])["Calls", "CSharp", "FSharp", "Oddities", "Hostile", "Newtonsoft"]
        from host in (string[])["python3", "jvm", "go", "cpp"]
        select new[] { sample, host };

    [Theory]
    [MemberData(nameof(Corpus))]
    public void It_keeps_the_flat_layouts_names_and_paths_adds_dotnet_and_avoids_the_hosts_faults(string sample, string host)
    {
        IdlJson idl = Extract.Sample(sample, $"host={host}");
        GeneratorRules.FlatViolations(idl).Except(host == "jvm" ? ["type: callable"] : []).Concat(GeneratorRules.HostViolations(idl, host)).Should().BeEmpty();

        HashSet<string> flat = [.. Extract.Sample(sample, "layout=flat").Callables.Select(each => each.Name + each.Path)];
        ILookup<bool, FunctionJson> isAdded = idl.Callables.ToLookup(
            each => each.Name.StartsWith("Dotnet_", StringComparison.Ordinal) || (host == "jvm" && !flat.Contains(each.Name + each.Path) && each.Name.Contains("_overload", StringComparison.Ordinal)));
        isAdded[true].Should().Contain(each => each.Name == "Dotnet_Call");
        isAdded[false].Select(each => each.Name + each.Path).Order().Should().Equal(flat.Order());
    }

    [Fact]
    public void It_is_valid_by_the_schema() => Schemas.Ours.Violations(Extract.Sample("Calls", "host=jvm").Bytes).Should().BeEmpty();

    [Fact]
    public void Java_gets_a_function_for_each_shorter_list_of_arguments() => Extract.Sample("Calls", "host=jvm").Functions
        .Where(each => each.Name.StartsWith("Passing_Greet", StringComparison.Ordinal)).Select(each => each.Parameters.Length).Should().Equal(5, 1, 2, 3, 4);

    [Theory]
    [InlineData("host=go,layout=classes")]
    [InlineData("layout=classes,host=go")]
    [InlineData("host=rust")]
    public void A_host_with_the_class_layout_or_an_unknown_one_is_an_error(string options) =>
        Extract.ErrorOf(Places.Fixture("Calls"), options).Should().Contain("host");
}
