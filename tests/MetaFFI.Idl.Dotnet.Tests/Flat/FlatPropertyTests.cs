using System.Reflection.Metadata;
using System.Security;

namespace MetaFFI.Idl.Dotnet.Tests.Flat;

public sealed class FlatPropertyTests
{
    private static readonly string[] Pieces =
    [
        "A", "a", "B", "_", "__", "get", "set", "get_", "New", "None", "from", "self", "package", "result", "err", "res", "Handle", "_caller", "Caller", "_getter", "Getter", "_overload1", "int", "_int",
        "value", "value_out", "this_instance", "p0", "ReleaseHandle", "Global", "_h0123456789", "9", " ", ".", "é", "e\u0301", "ﬁ", "fi", "𝒳", "中", "$", "\"", "*/", "\\u", "\n", new string('n', 90),
    ];

    private static readonly string[] CommentPieces = ["*", "/", "\\", "u", "x", "N", "U", "\"\"\"", "\n", " ", "&#1;", "&#x7F;", "&#xFEFF;", "&#xD;", "<br/>", "é"];

    [Fact]
    public void Awkward_names_and_comments_obey_the_generators()
    {
        using var folder = new ScratchFolder();
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            string path = folder.Write("Awkward.dll", AwkwardAssembly(random));
            folder.Write("Awkward.xml", AwkwardDocs(Extract.From(path, "docs=false"), random));
            (IdlJson classes, IdlJson flat) = (Extract.From(path), Extract.From(path, "layout=flat"));

            GeneratorRules.TextViolations(classes).Concat(GeneratorRules.FlatViolations(flat)).Should().BeEmpty("with seed {0}", seed);
            classes.Callables.Where(function => !function.EntityPath.ContainsKey("release")).Select(function => function.Path).Should().OnlyHaveUniqueItems("with seed {0}", seed);
            FlatLayoutTests.ShouldHoldEachBindableMemberOnce(classes, flat);
        }
    }

    [Fact]
    public void Adding_overloads_renames_none_that_were_there()
    {
        // Chosen so that careless names would clash: by namespace, nesting, case, arity and where a list of arguments ends.
        const string Types = "namespace A { public class Point; public class point; public class Uri; public class ByteArray; public class Caller; public class Outer { public class Inner; } public class Inner; } namespace B { public class Point; }";
        string[] parameters =
        [
            "int", "ref int", "int[]", "int[][]", "int[,]", "byte[]", "System.Array", "A.ByteArray", "A.Point", "A.point", "B.Point", "System.Drawing.Point", "A.Uri", "System.Uri", "A.Outer", "A.Inner", "A.Outer.Inner", "A.Caller",
            "System.Threading.Timer", "System.Timers.Timer", "System.Action", "System.Action<int>", "System.Action<int, int>", "System.Action<int[]>", "System.Action<int>[]",
            "System.Func<System.Func<int>, int>", "System.Func<System.Func<int, int>>",
        ];
        string[] overloads = ["", .. parameters.Select(type => $"{type} a"), .. parameters.SelectMany(first => parameters.Select(second => $"{first} a, {second} b"))];
        HashSet<string> withAll = [.. NamesOf(overloads)];
        for (int seed = 0; seed < 12; seed++)
        {
            new Random(seed).Shuffle(overloads);
            NamesOf(overloads[..(1 + (seed * seed * 3))]).Should().NotBeEmpty().And.BeSubsetOf(withAll, "with seed {0}", seed);
        }

        static IEnumerable<string> NamesOf(string[] lists) => Extract.From(Compiler.Compile($"{Types} public class C {{ {string.Concat(lists.Select(list => $"public void M({list}) {{ }} "))} }}"), "layout=flat")
            .Functions.Select(function => $"{function.Name} {function.Path}");
    }

    private static byte[] AwkwardAssembly(Random random)
    {
        string Name() => string.Concat(random.GetItems(Pieces, 1 + random.Next(random.Next(1, 4))));
        var assembly = new HandBuiltAssembly(Name());
        List<byte[]> types = [Sig.Int, Sig.Text, Sig.Array(Sig.Int), [0x03], [0x19], [0x10, .. Sig.Int]];
        string[] memberNames = [.. Enumerable.Range(0, 8).Select(_ => Name())];
        foreach ((string @namespace, string name) in Enumerable.Range(0, 6).Select(_ => (random.Next(3) == 0 ? Name() : "N", Name())).DistinctBy(type => $"{type.Item1}.{type.Item2}"))
        {
            for (int left = random.Next(10); left > 0; left--)
            {
                byte[][] parameters = random.GetItems(types.ToArray(), random.Next(4));
                byte[] result = random.Next(2) == 0 ? Sig.Void : Sig.Int;
                assembly.AddMethod(random.GetItems(memberNames, 1)[0], random.Next(2) == 0 ? Sig.Static(result, parameters) : Sig.Instance(result, parameters), [.. parameters.Select(_ => Name())]);
                assembly.AddField(random.GetItems(memberNames, 1)[0], types[random.Next(5)], isStatic: random.Next(2) == 0);
            }

            TypeDefinitionHandle type = assembly.AddType(@namespace, name);
            types.Add(Sig.Class(type));
        }

        return assembly.Build();
    }

    private static string AwkwardDocs(IdlJson idl, Random random)
    {
        string Text() => string.Concat(random.GetItems(CommentPieces, 12));
        IEnumerable<string> ids = idl.Classes.SelectMany(@class => @class.Methods.Select(method => method.Tags).Concat(@class.Fields.Select(field => field.Tags)).Append(@class.Tags)).Select(tags => tags["doc_id"]);
        return $"<doc>{string.Concat(ids.Select(id => $"<member name=\"{SecurityElement.Escape(id)}\"><summary>{Text()}<code>{Text()}</code></summary><returns>{Text()}</returns></member>"))}</doc>";
    }
}
