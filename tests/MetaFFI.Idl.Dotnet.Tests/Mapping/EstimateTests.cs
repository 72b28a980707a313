using System.Reflection;
using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Documentation;
using MetaFFI.Idl.Dotnet.Inputs;
using MetaFFI.Idl.Dotnet.Mapping;

namespace MetaFFI.Idl.Dotnet.Tests.Mapping;

/// <summary>The estimate refuses early, so one that is too high would refuse IDL that fits.</summary>
public sealed class EstimateTests : IDisposable
{
    private static readonly string LongText = new('x', 50_000);

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Samples.Judged), MemberType = typeof(Samples))]
    public void It_never_exceeds_the_output_of_a_real_library(string sample)
    {
        ShouldBeNearBelowTheOutput(Samples.PathOf(sample), new ExtractionOptions { Docs = false }, 0.1);
        ShouldBeNearBelowTheOutput(Samples.PathOf(sample), new ExtractionOptions { Inherited = true }, 0.1);
    }

    [Theory]
    [InlineData("<summary>{0}</summary>")]
    [InlineData("<remarks>{0}</remarks>")]
    [InlineData("<returns>{0}</returns>")]
    [InlineData("<param name=\"p\">{0}</param>")]
    [InlineData("<summary>{0}{1}</summary><param name=\"absent\">{0}</param>")]
    public void A_comment_counts_as_often_as_it_is_written(string comment)
    {
        var assembly = new HandBuiltAssembly("A");
        TypeDefinitionHandle baseType = assembly.AddType("N", "Base");
        assembly.AddMethod("M", Sig.Instance(Sig.Int, Sig.Int), "p");
        assembly.AddType("N", "Heir", baseType);
        assembly.AddType("N", "Hider", baseType);
        assembly.AddMethod("M", Sig.Instance(Sig.Int, Sig.Int), "p");
        string text = comment.Replace("{0}", LongText, StringComparison.Ordinal).Replace("{1}", new string('\u202E', 50_000), StringComparison.Ordinal);
        _folder.Write("A.xml", $"<doc><member name=\"M:N.Base.M(System.Int32)\">{text}</member></doc>");
        ShouldBeNearBelowTheOutput(_folder.Write("A.dll", assembly.Build()), new ExtractionOptions { Inherited = true }, 0.9);
    }

    [Theory]
    [InlineData(IdlLayout.Classes)]
    [InlineData(IdlLayout.Flat)]
    public void Defaults_and_deprecations_count_where_the_layout_writes_them(IdlLayout layout)
    {
        var assembly = new HandBuiltAssembly("A");
        Action<EntityHandle> deprecate = assembly.Attribute("System", "ObsoleteAttribute", LongText);
        deprecate(assembly.AddType("N", "C"));
        deprecate(assembly.AddMethod("M", Sig.Static(Sig.Void, Sig.Text)));
        assembly.Metadata.AddConstant(assembly.Metadata.AddParameter(ParameterAttributes.Optional | ParameterAttributes.HasDefault, assembly.Name("p"), 1), LongText);
        ShouldBeNearBelowTheOutput(_folder.Write("A.dll", assembly.Build()), new ExtractionOptions { Layout = layout }, 0.9);
    }

    private static void ShouldBeNearBelowTheOutput(string path, ExtractionOptions options, double leastShare)
    {
        var machine = new Machine(Environment.GetEnvironmentVariable);
        using var inputs = new InputSet(options, machine);
        inputs.Open(path, default);
        using DocFiles? docs = options.Docs ? new DocFiles(inputs, machine) : null;
        var mapper = new DocumentMapper(inputs, machine, options, docs, threadCount: 1);
        mapper.Map();
        int length = IdlExtractor.Extract(path, options).Length;
        mapper.EstimateLeastBytes().Should().BeInRange((long)(length * leastShare), length);
    }
}
