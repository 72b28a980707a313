using System.Diagnostics.CodeAnalysis;
using MetaFFI.Idl.Dotnet.Metadata;
using MetaFFI.Idl.Dotnet.Model;

namespace MetaFFI.Idl.Dotnet.Mapping.Spelling;

/// <summary>Names one callable's parameters so that none is shared with another, or with <c>this_instance</c> or the result.</summary>
internal sealed class ParameterNames
{
    /// <summary>Up to here, comparing each name with the others is cheaper than a set.</summary>
    private const int FewNames = 12;

    private readonly string[] _names;
    private readonly string? _resultName;
    private UniqueNames? _taken;

    public ParameterNames(TypeSig[] types, ParameterRow[] rows, string? resultName)
    {
        _resultName = resultName;
        _names = new string[rows.Length - 1];
        bool mayClash = _names.Length > FewNames;
        for (int i = 0; i < _names.Length; i++)
        {
            string name = rows[i + 1].Name is { Length: > 0 } declared ? Identifier.From(declared) : $"p{i}";
            if (name == IdlArgument.Instance || name == resultName)
            {
                // TryParse(string, out int result) is everywhere, so it gets a better name than result_2.
                name += rows[i + 1].PassingOf(types[i]) == Passing.Out ? "_out" : "_in";
            }

            mayClash = mayClash || _names.AsSpan(0, i).Contains(name);
            _names[i] = name;
        }

        if (mayClash)
        {
            _names = TakeNames();
        }
    }

    public string this[int position] => _names[position];

    public string TakeForReturned(string parameterName)
    {
        if (_taken is null)
        {
            TakeNames();
        }

        return _taken.Take(parameterName + "_out");
    }

    [MemberNotNull(nameof(_taken))]
    private string[] TakeNames()
    {
        _taken = new UniqueNames();
        _taken.TakeAll([IdlArgument.Instance, _resultName ?? IdlArgument.Instance]);
        return _taken.TakeAll(_names);
    }
}
