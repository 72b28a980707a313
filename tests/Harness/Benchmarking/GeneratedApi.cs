using System.Reflection.Metadata;
using MetaFFI.Idl.Dotnet.Harness.HandBuilt;

namespace MetaFFI.Idl.Dotnet.Harness.Benchmarking;

public enum ApiShape
{
    ManyClasses,
    OneClass,
    OneName,
}

/// <summary>Assemblies with any number of members, in the shapes that make a careless algorithm quadratic.</summary>
public static class GeneratedApi
{
    private static readonly byte[] Primitives = [0x02, 0x03, 0x04, 0x05, 0x06, 0x07, 0x08, 0x0A, 0x0D, 0x0E];

    /// <summary>With a documentation file that has a comment for each method.</summary>
    public static string Write(ScratchFolder folder, ApiShape shape, int members)
    {
        string[] names = ["Boolean", "Char", "SByte", "Byte", "Int16", "UInt16", "Int32", "Int64", "Double", "String"];
        IEnumerable<string> ids = Enumerable.Range(0, members).Select(i => shape switch
        {
            ApiShape.OneName =>
                $"M:Generated.Class000000.Method({string.Join(',', $"{i:D5}".Select(digit => "System." + names[digit - '0']))})",
            ApiShape.OneClass => $"M:Generated.Class000000.Method{i:D6}(System.String)",
            _ => i % 2 == 0 ? $"M:Generated.Class{i:D6}.Method{i:D6}(System.String)" : $"P:Generated.Class{i - 1:D6}.Value",
        });
        string comments = string.Concat(ids.Select(id => $"<member name=\"{id}\"><summary>Does what its name says.</summary></member>\n"));
        folder.Write($"{members}.xml", $"<doc><members>{comments}</members></doc>");
        return folder.Write($"{members}.dll", Build(shape, members));
    }

    public static byte[] Build(ApiShape shape, int members)
    {
        var assembly = new HandBuiltAssembly("Generated");
        TypeDefinitionHandle type = default;
        for (int i = 0; i < members; i++)
        {
            bool startsClass = shape == ApiShape.ManyClasses ? i % 2 == 0 : i == 0;
            type = startsClass ? assembly.AddType("Generated", $"Class{i:D6}") : type;
            if (shape == ApiShape.OneName)
            {
                assembly.AddMethod(
                    "Method", Sig.Instance(Sig.Int, [.. $"{i:D5}".Select(digit => new[] { Primitives[digit - '0'] })]), "a", "b", "c", "d",
                    "e");
            }
            else if (shape == ApiShape.ManyClasses && !startsClass)
            {
                assembly.AddProperty(type, "Value", Sig.Int);
            }
            else
            {
                assembly.AddMethod($"Method{i:D6}", Sig.Instance(Sig.Int, Sig.Text), "text");
            }
        }

        return assembly.Build();
    }
}
