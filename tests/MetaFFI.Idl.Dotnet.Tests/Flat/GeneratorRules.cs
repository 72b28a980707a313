using System.Text;
using System.Text.RegularExpressions;

namespace MetaFFI.Idl.Dotnet.Tests.Flat;

/// <summary>What MetaFFI's Python, Java and Go generators need of the IDL, as checks that need no generator.</summary>
public static partial class GeneratorRules
{
    private static readonly HashSet<string> Keywords = [.. (
        "False None True and as assert async await break class continue def del elif else except finally for from global if import in is lambda nonlocal not or pass raise return try while with yield " +
        "_ abstract boolean byte case catch char const default do double enum extends false final float goto implements instanceof int interface long native new null package private protected public " +
        "short static strictfp super switch synchronized this throw throws transient true void volatile chan defer fallthrough func go map range select struct type var").Split(' ')];

    private static readonly HashSet<string> Locals = [.. "self result err res nil error asInterface string bool int8 int16 int32 int64 uint8 uint16 uint32 uint64 float32 float64".Split(' ')];

    /// <summary>In either layout: nothing from the assembly can end a string or a comment, or leave the output folder.</summary>
    public static IEnumerable<string> TextViolations(IdlJson idl)
    {
        FieldJson[] fields = [.. idl.Modules.SelectMany(module => module.Globals).Concat(idl.Classes.SelectMany(@class => @class.Fields))];
        ArgumentJson[] arguments = [.. idl.Callables.SelectMany(function => function.Arguments)];
        return [
            .. Check("name", idl.Modules.SelectMany(module => module.Name.Split('.')).Concat(idl.Classes.Select(each => each.Name)).Concat(idl.Callables.Select(each => each.Name))
                .Concat(fields.Concat(arguments).Select(each => each.Name)), name => Identifier().IsMatch(WithinBasicPlane(name))),
            .. Check("comment", idl.Modules.Select(each => each.Comment).Concat(idl.Classes.Select(each => each.Comment)).Concat(idl.Callables.Select(each => each.Comment))
                .Concat(fields.Concat(arguments).Select(each => each.Comment)), comment => !CodeInComment().IsMatch(comment)),
            .. Check("line comment", arguments.Select(each => each.Comment), comment => !comment.Contains('\n')),
            .. Check("alias", fields.Concat(arguments).Select(each => each.TypeAlias), alias => !EndsString().IsMatch(alias)),
            .. Check("path", idl.Callables.SelectMany(each => each.EntityPath.Values).Concat(idl.Classes.SelectMany(each => each.EntityPath.Values)).Append(idl.MetaffiGuestLib), PathValue().IsMatch),
            .. Check("file name", [idl.IdlSource, idl.IdlFilenameWithExtension], name => !EndsString().IsMatch(name) && !name.Contains('/') && !EncodingCookie().IsMatch(name)),
            .. Check("native library", idl.Modules.SelectMany(module => module.ExternalResources).Where(resource => resource is not ['/' or '$', ..]), name => !name.AsSpan().ContainsAny('$', '%')),
        ];
    }

    public static IEnumerable<string> FlatViolations(IdlJson idl)
    {
        FieldJson[] globals = [.. idl.Modules.SelectMany(module => module.Globals)];
        ArgumentJson[] typed = [.. idl.Callables.SelectMany(function => function.Arguments), .. globals];
        string[] names = [.. idl.Callables.Select(function => function.Name), .. globals.Select(global => global.Name)];
        return [
            .. TextViolations(idl),
            .. idl.Classes.Select(@class => $"class {@class.Name}"),
            .. Repeated("name", names.Select(name => name.Normalize(NormalizationForm.FormKC).ToUpperInvariant())),
            .. Repeated("module", idl.Modules.Select(module => module.Name.ToUpperInvariant())),
            .. Repeated("Python name", [.. idl.Functions.SelectMany(each => Derived(each.Name, "{0} {0}_caller")), .. globals.SelectMany(each => Derived(each.Name, "get_{0} set_{0} {0}_getter_caller {0}_setter_caller"))]),
            .. Repeated("Java name", [.. idl.Functions.SelectMany(each => Derived(each.Name, "{0}() {0}Caller")), .. globals.SelectMany(each => Derived(each.Name, "get{0}() set{0}() {0}GetterCaller {0}SetterCaller"))]),
            .. Repeated("Go name", GoNames(idl.Functions, globals).Select(name => name.ToUpperInvariant())),
            .. Check("keyword", names.Concat(typed.Select(each => each.Name)).Concat(idl.Modules.SelectMany(module => module.Name.Split('.'))), name => !Keywords.Contains(name)),
            .. Check("name without a class", names, name => name.IndexOf('_') > 0),
            .. Check("letter", names.Concat(typed.Select(each => each.Name)), name => name.All(c => c == '_' || char.IsLetterOrDigit(c)) && name.IsNormalized(NormalizationForm.FormKC)),
            .. Check("file name length", names.Concat(idl.Modules.Select(module => module.Name)), name => Encoding.UTF8.GetByteCount(name) <= 180),
            .. Check("type", typed.Select(each => each.Type), type => type.Replace("_array", "", StringComparison.Ordinal) is not ("char16" or "size" or "callable")),
            .. Check("handle alias", typed.Where(each => each.Type.StartsWith("handle", StringComparison.Ordinal)).Select(each => each.TypeAlias), alias => alias.StartsWith("global::", StringComparison.Ordinal)),
            .. idl.Callables.Where(function => !IsCallable(function)).Select(function => $"function {function.Name}"),
            .. idl.Modules.Where(module => JavaBytes(module) > 65_000).Select(module => $"size of {module.Name}"),
        ];
    }

    /// <summary>The declarations that one host's stubs accept and then fail on.</summary>
    public static IEnumerable<string> HostViolations(IdlJson idl, string host) =>
        from function in idl.Callables
        from argument in function.Arguments
        let isParameter = function.Parameters.Any(each => ReferenceEquals(each, argument))
        where (host, argument.Type) switch
        {
            ("go", "handle_array") => !isParameter,
            (_, "handle_array") => true,
            ("python3", "float32" or "float64" or "string16" or "string32") => isParameter,
            ("python3", "uint8_array") => !isParameter && argument.Dimensions > 1,
            ("jvm", "any_array" or "string16_array") => true,
            ("jvm", "string16") => isParameter,
            ("jvm", var type) => argument.IsOptional || (type[0] == 'u' && (isParameter || argument.Dimensions > 0)),
            ("cpp", "bool_array" or "any" or "any_array") => !isParameter,
            _ => false,
        }
        select $"{function.Name}: {argument.Type} {argument.Name}";

    private static bool IsCallable(FunctionJson function) => function.OverloadIndex == 0
        && function.Parameters.SkipWhile(parameter => !parameter.IsOptional).All(parameter => parameter.IsOptional)
        && function.Arguments.DistinctBy(argument => argument.Name).Count() == function.Arguments.Count()
        && !function.Parameters.Concat(function.ReturnValues.Where(value => value.Name != "result")).Any(each => Locals.Contains(each.Name) || each.Name == function.Name + "_caller" || each.Name == function.Name + "Caller")
        && function.EntityPath.ContainsKey("instance_required") == (function.Parameters.FirstOrDefault()?.Name == "this_instance");

    /// <summary>Counted from what javap shows for the generator's line, taking the wide form of each instruction.</summary>
    private static int JavaBytes(ModuleJson module) =>
        module.Functions.Concat(module.Globals.SelectMany(global => global.Accessors)).Sum(function => 22 + function.Arguments.Sum(argument => argument.Dimensions > 0 ? 19 : 17));

    private static IEnumerable<string> GoNames(IEnumerable<FunctionJson> functions, FieldJson[] globals) =>
        functions.SelectMany(function => Enumerable.Range(1, function.Parameters.Count(parameter => parameter.IsOptional)).Select(number => $"{function.Name}_overload{number}").Append(function.Name))
            .SelectMany(name => Derived(name, "{0} {0}_caller"))
            .Concat(globals.SelectMany(global => Derived(global.Name, "get_{0}_Getter set_{0}_Setter get_{0}_caller set_{0}_caller")));

    private static IEnumerable<string> Derived(string name, string forms) => forms.Split(' ').Select(form => form.Replace("{0}", name, StringComparison.Ordinal));

    private static IEnumerable<string> Check(string rule, IEnumerable<string> values, Func<string, bool> holds) => values.Distinct().Where(value => !holds(value)).Select(value => $"{rule}: {value}");

    private static IEnumerable<string> Repeated(string rule, IEnumerable<string> values) => values.CountBy(value => value).Where(count => count.Value > 1).Select(count => $"repeated {rule}: {count.Key}");

    private static string WithinBasicPlane(string name) => string.Concat(name.EnumerateRunes().Select(rune => !rune.IsBmp && Rune.IsLetter(rune) ? "x" : rune.ToString()));

    [GeneratedRegex(@"\A[\p{L}\p{Nl}_][\p{L}\p{Nl}\p{Nd}\p{Mn}\p{Mc}_]*\z")]
    private static partial Regex Identifier();

    [GeneratedRegex(@"\*/|(?<!\\)(\\\\)*\\[uUxN]|[\p{Cc}-[\n\t]]|\uFEFF")]
    private static partial Regex CodeInComment();

    [GeneratedRegex(@"[""\\\p{Cc}\u2028\u2029]")]
    private static partial Regex EndsString();

    [GeneratedRegex(@"\A([^,=$%""\\\s\p{Cc}]|%[0-9A-F]{2})+\z")]
    private static partial Regex PathValue();

    [GeneratedRegex("coding[:=]")]
    private static partial Regex EncodingCookie();
}
