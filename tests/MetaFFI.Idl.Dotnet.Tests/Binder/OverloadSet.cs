namespace MetaFFI.Idl.Dotnet.Tests.Binder;

/// <summary>Methods of one name, drawn at random, and calls to them. Each method gives its number, its types and its values.</summary>
internal sealed class OverloadSet
{
    public const string Preamble = """
        using System; using System.Collections; using System.Collections.Generic; using System.Linq; using System.Runtime.CompilerServices;
        public interface IPet { } public class Animal { } public class Dog : Animal, IPet { } public class Puppy : Dog { }
        public enum Hue { Red, Blue }
        public class Size { public static implicit operator int(Size s) => 3; }
        public record struct Ratio(double Of) { public static implicit operator Ratio(double d) => new(d); }
        public record Label(string Of) { public static implicit operator Label(string s) => new(s); public static implicit operator Label(long n) => new("#" + n); }
        public static class Show
        {
            public static string Of<T>(Span<T> items) => Any(items.ToArray());
            public static string Of<T>(ReadOnlySpan<T> items) => Any(items.ToArray());
            public static string Any(object value) => value switch
            {
                null => "null", Delegate => "function", string text => text,
                IEnumerable items => "[" + string.Join(" ", items.Cast<object>().Select(Any)) + "]",
                _ => value.GetType().Name + ":" + value,
            };
        }
        """;

    /// <summary>Types that convert to one another stand together, so that most calls have rivals.</summary>
    private static readonly (string Parameters, string Arguments)[] Families =
    [
        ("sbyte|byte|short|ushort|int|uint|long|ulong|nint|nuint|float|double|decimal|object|T",
            "5|-5|300|70000|3000000000|5000000000|2.5|2.0|v:byte|v:short|v:char|v:int|v:uint|v:long|v:ulong|v:float|v:decimal|v:nint"),
        ("int|int?|long|long?|uint?|double|double?|byte?|object|IComparable|ValueType|Hue|Hue?|Enum|T|T?",
            "5|300|2.5|null|v:int|v:int?|v:long|v:long?|v:byte|v:Hue"),
        ("Animal|Dog|Puppy|IPet|object|string|T|T[]|List<T>|IEnumerable<T>|Animal[]|IEnumerable<Animal>|IEnumerable<Dog>|IComparer<T>|IEnumerable",
            "null|\"ab\"|v:Animal|v:Dog|v:Puppy|v:Dog[]|v:Animal[]|v:List<Dog>|v:List<Animal>|v:Comparer<Animal>"),
        ("int[]|Span<int>|ReadOnlySpan<int>|IEnumerable<int>|List<int>|long[]|ReadOnlySpan<char>|ReadOnlySpan<object>|string|object|T[]|ReadOnlySpan<T>|Span<T>|IEnumerable<T>",
            "\"ab\"|[1, 2]|[5000000000]|[\"ab\"]|v:int[]|v:string[]|v:List<int>|v:long[]"),
        ("int|long|double|object|string|Ratio|Ratio?|Label|Size|T", "5|2.5|\"ab\"|null|v:Size|v:Ratio|v:Label|v:float|v:long|v:int?"),
        ("Func<int, int>|Func<int, long>|Func<int, double>|Func<int, object>|Func<string, int>|Func<T, T>|Func<int, T>|Func<int>|Action<int>|Delegate|int|T",
            "5|f:int>int|f:int>long|f:int>double|f:int>string|f:string>int|f:>int|f:int>void"),
    ];

    private readonly Dictionary<string, List<string>> _homes = new() { ["Base"] = [], ["Set"] = [], ["More"] = [] };
    private readonly Random _random;
    private readonly int _number;
    private readonly (string Parameters, string Arguments) _family;
    private readonly int _arity;
    private readonly string _modifier;

    public OverloadSet(int number, Random random)
    {
        (_number, _random) = (number, random);
        _family = Families[number % Families.Length];
        _arity = Pick(1, 1, 2, 2, 3);
        _modifier = Pick("", "", "", "in", "ref", "out");
        IsStatic = random.Next(3) > 0;
        Dictionary<string, List<string>> homes = _homes;
        for (int id = 0, count = random.Next(2, 7); id < count; id++)
        {
            string home = IsStatic ? Pick("Set", "Set", "Set", "Base") : Pick("Set", "Base", "More");
            homes[home].Add(NewMethod(id, home));
        }

        Lines =
        [
            $"public class Base{number} {{", .. homes["Base"], $"}} public class Set{number} : Base{number} {{", .. homes["Set"],
            $"}} public static class More{number} {{", .. homes["More"], "}",
        ];
    }

    public static IEnumerable<string> VariableTypes =>
        Families.SelectMany(family => family.Arguments.Split('|')).Where(each => each.StartsWith("v:", StringComparison.Ordinal)).Select(each => each[2..]).Distinct();

    public bool IsStatic { get; }

    public string Class => $"Set{_number}";

    public string Name => $"M{_number}";

    /// <summary>A method stands on a line of its own, so that one the compiler refuses can be left out.</summary>
    public string[] Lines { get; }

    public TestArgument[] NewArguments()
    {
        int count = Math.Max(0, _arity + Pick(0, 0, 0, 0, 0, -1, 1));
        TestArgument[] arguments = [.. Enumerable.Range(0, count).Select(_ => new TestArgument(Pick(_family.Arguments.Split('|'))))];
        int firstNamed = _random.Next(5) == 0 ? _random.Next(count + 1) : count;
        TestArgument[] named = [.. arguments.Select((each, index) => each with { Name = $"p{index}" }).Skip(firstNamed)];
        _random.Shuffle(named);
        return [.. arguments[..firstNamed], .. named];
    }

    /// <summary>As a host can write it, and then with the <c>ref</c> or <c>out</c> that a host cannot.</summary>
    public IEnumerable<string> Spellings(TestArgument[] arguments)
    {
        string start = $"{(IsStatic ? Class : $"new {Class}()")}.{Name}(";
        string[] plain = [.. arguments.Select(each => each.InCSharp)];
        yield return $"{start}{string.Join(", ", plain)})";
        if (_modifier == "out")
        {
            yield return $"{start}{string.Join(", ", plain.Append("result: out _"))})";
        }
        else if (_modifier == "ref" && arguments is [{ Name: null, IsVariable: true }, ..])
        {
            yield return $"{start}ref {string.Join(", ", plain)})";
        }
    }

    /// <summary>The difference that docs/overloads.md keeps: in C#, a method hides those of its base class even if its constraint fails.</summary>
    public bool IsHiddenByABrokenConstraint(string expected, string actual)
    {
        bool IsIn(string home, string result) => _homes[home].Exists(method => method.Contains($"\"{result.Split(' ')[0]} \""));
        return IsIn("More", expected) && IsIn("Base", actual) && _homes["Set"].Exists(method => method.Contains(" where "));
    }

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private string NewMethod(int id, string home)
    {
        string[] types = [.. Enumerable.Range(0, _arity + Pick(0, 0, 0, 0, 1)).Select(_ => Pick(_family.Parameters.Split('|')))];
        List<string> parameters = [.. types.Select((type, index) => $"{type} p{index}")];
        List<string> shown = [.. types.Select((type, index) => $"Show.{(type.Contains("Span") ? "Of" : "Any")}(p{index})")];
        string modifier = Pick(_modifier, "");
        if (modifier is "in" or "ref")
        {
            parameters[0] = $"{modifier} {parameters[0]}";
        }

        int last = types.Length - 1;
        switch (modifier == "out" ? -1 : _random.Next(8))
        {
            case -1:
                parameters.Add("out int result");
                break;
            case 0 or 1:
                parameters[last] += " = default";
                break;
            case 2:
                string gathered = Pick("{0}[]", "{0}[]", "ReadOnlySpan<{0}>", "IEnumerable<{0}>");
                parameters[last] = $"params {gathered.Replace("{0}", types[last])} p{last}";
                shown[last] = $"Show.{(gathered.Contains("Span") ? "Of" : "Any")}(p{last})";
                break;
        }

        bool isGeneric = types.Any(type => System.Text.RegularExpressions.Regex.IsMatch(type, @"\bT\b"));
        string constraint = types.Contains("T?") ? " where T : struct" : isGeneric ? Pick("", "", "", " where T : class") : "";
        string priority = _random.Next(15) == 0 ? "[OverloadResolutionPriority(1)] " : "";
        string receiver = home == "More" ? $"this {Pick(Class, $"Base{_number}")} self, " : "";
        string head = $"{priority}public {(IsStatic || home == "More" ? "static " : "")}string {Name}{(isGeneric ? "<T>" : "")}";
        string text = $"\"#{id} \"{(isGeneric ? " + typeof(T)" : "")} + \" \" + {string.Join(" + \", \" + ", shown)}";
        return $"{head}({receiver}{string.Join(", ", parameters)}){constraint} {{ {(modifier == "out" ? "result = 1; " : "")}return {text}; }}";
    }
}
