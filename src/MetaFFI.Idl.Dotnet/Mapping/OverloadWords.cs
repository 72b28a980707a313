using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping;

/// <summary>Reads a parameter list aloud: <c>string, out Dictionary of string and int array</c>.</summary>
internal sealed class OverloadWords
{
    private readonly List<OverloadWord> _words = [];

    /// <summary>The words that are not type names, beside the keywords of C#'s built-in types.</summary>
    public static IEnumerable<string> Connectives => ["of", "and", "end", "array", "ptr", "fnptr", "in", "out", "ref", "to", "T"];

    public static OverloadWord Of(NamedType type)
    {
        return new OverloadWord(NameInNamespace(type), type.Outermost.Namespace, type.TotalArity > 0);

        static string NameInNamespace(NamedType type) => type.Enclosing is null ? type.Name : $"{NameInNamespace(type.Enclosing)}.{type.Name}";
    }

    public static IEnumerable<OverloadWord> Of(Placed<MethodMember> method)
    {
        var list = new OverloadWords();
        MethodSig signature = method.Member.ReadSignature().On(method.From?.Signature);
        ParameterRow[] rows = method.Member.ReadParameters();
        foreach ((int index, TypeSig type) in signature.Parameters.Index())
        {
            if (rows[index + 1].PassingOf(type) is var passing and not Passing.ByValue)
            {
                list.Add(Passings.KeywordOf(passing));
            }

            list.Add(type.Referent, isFollowed: false);
        }

        if (method.Member.IsConversion)
        {
            list.Add("to");
            list.Add(signature.ReturnType, isFollowed: false);
        }

        return list._words;
    }

    private void Add(string keyword) => _words.Add(new OverloadWord(keyword));

    /// <summary>With <paramref name="isFollowed"/>, what comes next could be taken for part of this type's last argument.</summary>
    private void Add(TypeSig type, bool isFollowed)
    {
        switch (type.Unmodified)
        {
            case NamedSig named:
                _words.Add(TypeAlias.Keyword(named.Known) is { } keyword ? new OverloadWord(keyword) : Of(named.Type));
                AddArguments(named.Arguments, isFollowed);
                break;
            case FunctionPointerSig pointer:
                Add("fnptr");
                AddArguments([.. pointer.Method.Parameters, pointer.Method.ReturnType], isFollowed);
                break;
            case WrapperSig wrapper:
                Add(wrapper.Element, isFollowed: true);
                Add(wrapper switch { ArraySig { IsVector: true } => "array", ArraySig array => $"array{array.Rank}d", PointerSig => "ptr", _ => "ref" });
                break;
            default:
                Add("T");
                break;
        }
    }

    private void AddArguments(TypeSig[] arguments, bool isFollowed)
    {
        for (int i = 0; i < arguments.Length; i++)
        {
            Add(i == 0 ? "of" : "and");
            Add(arguments[i], isFollowed || i < arguments.Length - 1);
        }

        if (isFollowed && arguments.Length > 0)
        {
            Add("end");
        }
    }
}
