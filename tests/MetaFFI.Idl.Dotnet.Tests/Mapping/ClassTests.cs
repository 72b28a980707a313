using Microsoft.CodeAnalysis;

namespace MetaFFI.Idl.Dotnet.Tests.Mapping;

public sealed class ClassTests
{
    private static readonly IdlJson Idl = Extract.Fixtures;

    [Theory]
    [InlineData("Animal", "abstract disposable interfaces=System.IDisposable kind=class")]
    [InlineData("Dog", "base_type=Fixtures.Kinds.Animal disposable interfaces=System.IComparable<Fixtures.Kinds.Dog> kind=class sealed")]
    [InlineData("Helpers", "kind=class static")]
    [InlineData("ISolid", "interfaces=Fixtures.Kinds.IShape;System.IComparable<int> kind=interface")]
    [InlineData("Seeded", "kind=struct readonly")]
    [InlineData("Cursor", "kind=struct ref_struct")]
    [InlineData("Access", "enum_type=ulong flags kind=enum")]
    [InlineData("Transform", "kind=delegate")]
    [InlineData("Box_1_Lid_1", "generic_parameters=T;TColor kind=class")]
    [InlineData("Wolf", "deprecated=Use Dog. kind=class")]
    public void A_class_is_tagged_with_what_it_is(string name, string tags) => Idl[name].Tags.Text().Should().Be(tags);

    [Theory]
    [InlineData("CSharp", "Visibility_Inner_Innermost", "Fixtures.Kinds.Visibility+Inner+Innermost")]
    [InlineData("CSharp", "Box_1_Label", "Fixtures.Kinds.Box`1+Label")]
    [InlineData("CSharp", "Fixtures_Left_Timer", "Fixtures.Left.Timer")]
    [InlineData("CSharp", "Fixtures_Right_Timer", "Fixtures.Right.Timer")]
    [InlineData("CSharp", "Größe", "Fixtures.Kinds.Größe")]
    [InlineData("FSharp", "Odd_name", "Fixtures.FSharp.Odd%20name")]
    [InlineData("Oddities", "_9Lives", "Odd.9Lives")]
    [InlineData("Oddities", "A_B___C_", "Odd.A%5C+B%5C%2C%20%5C[C%5C]")]
    [InlineData("Oddities", "ArityUntold_1", "Odd.ArityUntold")]
    public void The_name_is_an_identifier_and_the_path_has_the_true_one(string sample, string name, string path) =>
        Extract.Sample(sample)[name].EntityPath["class"].Should().Be(path);

    [Fact]
    public void A_prefixed_name_does_not_take_that_of_another_class() =>
        Extract.From(Compiler.Compile("namespace A { public class X; public class A_X; } namespace B { public class X; }")).Classes.Select(@class => (@class.Name, @class.EntityPath["class"]))
            .Should().Equal(("A_X", "A.A_X"), ("A_X_2", "A.X"), ("B_X", "B.X"));

    [Fact]
    public void Only_what_is_public_all_the_way_out_is_there()
    {
        Idl.Classes.Select(@class => @class.Name).Should().NotContainMatch("*Hidden*").And.NotContainMatch("*Protected*").And.NotContainMatch("*PublicInsideInternal*");
        Idl["Visibility"].Callables.Select(function => function.Name).Should().Equal("Visibility", "ReleaseVisibility", "get_Guarded");
        Idl["Access"].Fields.Select(field => field.Name).Should().Equal("All", "None");
        Idl["Person"].Methods.Select(method => method.EntityPath["callable"]).Should().NotContainMatch("*Clone*");
        Idl["Transform"].Callables.Select(function => function.Name).Should().Equal("ReleaseTransform", "Invoke");
    }

    [Fact]
    public void Types_that_the_compiler_embedded_from_an_interop_assembly_are_left_out()
    {
        byte[] interop = Compiler.Compile("""
            using System.Runtime.InteropServices;
            [assembly: ImportedFromTypeLib("Office"), Guid("00000000-0000-0000-0000-000000000001")]
            [ComImport, Guid("00000000-0000-0000-0000-000000000002")] public interface IWorkbook;
            public enum Format { Plain }
            """, "Office");
        byte[] user = Compiler.Compile("public class Report { public void Save(IWorkbook book, Format format) { } }", references: MetadataReference.CreateFromImage(interop).WithEmbedInteropTypes(true));
        Extract.From(user).Classes.Should().ContainSingle().Which.Method("Save").Shape.Should().Be("(handle this_instance, handle book, int32 format) -> ()");
    }

    [Fact]
    public void Every_class_has_a_releaser() => Idl.Classes.Should().AllSatisfy(@class =>
        (@class.Release.Name, @class.Release.Shape, @class.Release.EntityPath["release"], @class.Release.InstanceRequired).Should().Be(($"Release{@class.Name}", "(handle this_instance) -> ()", "true", true)));

    [Fact]
    public void A_struct_gets_a_parameterless_constructor_unless_it_declares_one()
    {
        Idl["Point"].Constructors.Select(each => (each.Tags.Text(), each.Tags.ContainsKey("doc_id"), each.OverloadIndex, each.Shape))
            .Should().Equal(("implicit", false, 1, "() -> (handle new_instance)"), ("", true, 2, "(int32 x) -> (handle new_instance)"));
        Idl["Seeded"].Constructors.Should().ContainSingle().Which.Tags.Should().ContainKey("doc_id").And.NotContainKey("implicit");
        Idl["Access"].Constructors.Should().BeEmpty();
    }

    [Fact]
    public void Members_of_the_module_type_are_functions_and_globals()
    {
        ModuleJson module = Extract.Sample("Oddities").Module;
        module.Functions.Should().ContainSingle().Which.Path.Should().Be("assembly=odd-ities,callable=GlobalAdd,class=<Module>,signature=(System.Int32;System.Int32)");
        module.Globals.Should().ContainSingle().Which.Accessors.Select(each => each.Name + each.Shape).Should().Equal("get_GlobalCount() -> (int32 result)", "set_GlobalCount(int32 value) -> ()");
    }
}
