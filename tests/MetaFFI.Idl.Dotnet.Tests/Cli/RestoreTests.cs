namespace MetaFFI.Idl.Dotnet.Tests.Cli;

public sealed class RestoreTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public RestoreTests()
    {
        _folder.Write("a $(folder);/nuget.config", """<configuration><packageSources><clear/><add key="feed" value="../feed"/></packageSources></configuration>""");
        Publish("Shop", """<dependency id="Till" version="1.0.0"/>""");
        Publish("Till", "");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void It_caches_a_package_and_its_dependencies_by_the_users_settings()
    {
        Run("list", "Shop@1.0.0").Errors.Should().Contain("metaffi-idl-dotnet restore Shop@1.0.0");
        Command restore = Run("restore", "Shop@1.0.0").Succeeded();
        (restore.Output.Trim(), restore.Errors.Split('\n')[0]).Should().Be((_folder["cache/shop/1.0.0"], "[1/1] Restoring Shop@1.0.0"));
        Run("list", "Till@1.0.0").Succeeded().Output.Should().Contain("class Till");
    }

    [Theory]
    [InlineData("net8.0-windows7.0")]
    [InlineData("net48")]
    [InlineData("net12.0")]
    public void A_package_for_another_framework_is_restored_and_can_be_read(string framework)
    {
        Publish("Other", "", framework);
        Run("restore", "Other@1.0.0").Succeeded();
        Run("list", "Other@1.0.0").Succeeded().Output.Should().Contain("class Other");
    }

    [Fact]
    public void A_metapackage_gives_the_nearest_packages_that_have_an_api()
    {
        _folder.Write("feed/Inner.1.0.0.nupkg", Zip.Package("Inner", """<dependency id="Shop" version="1.0.0"/>"""));
        _folder.Write("feed/Outer.1.0.0.nupkg", Zip.Package("Outer", """<dependency id="Inner" version="1.0.0"/>"""));
        Run("restore", "Outer@1.0.0").Succeeded();
        Run("list", "Outer@1.0.0").Succeeded().Output.Should().Contain("class Shop").And.NotContain("class Till");

        Directory.Delete(_folder["cache/shop"], recursive: true);
        Run("list", "Outer@1.0.0").Errors.Should().Contain("meta-package").And.Contain("metaffi-idl-dotnet restore");
    }

    [Theory]
    [InlineData("Shop@9.0.0", "NU1102")]
    [InlineData("Shop\"/><Exec Command=\"x@1.0.0", "this is not a package")]
    [InlineData("Shop@$(Version)", "this is not a package")]
    public void A_missing_package_or_a_name_that_is_none_is_an_error(string package, string cause)
    {
        Command restore = Run("restore", package);
        (restore.ExitCode, restore.Output).Should().Be((2, ""));
        restore.Errors.Should().Contain(cause);
    }

    private void Publish(string id, string dependencies, string framework = "net8.0") =>
        _folder.Write($"feed/{id}.1.0.0.nupkg", Zip.Package(id, dependencies, ($"lib/{framework}/{id}.dll", Compiler.Compile($"public class {id} {{ }}", id))));

    private Command Run(params string[] arguments) =>
        Command.Run(Places.CommandLine, arguments, _folder["a $(folder);"], ("NUGET_PACKAGES", _folder["cache"]));
}
