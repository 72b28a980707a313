using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Signatures;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>The types with which a host loaded an entity.</summary>
internal sealed class Declaration(DeclaredType[] parameters, DeclaredType[] results, bool isFromStub)
{
    public DeclaredType[] Parameters => parameters;

    public DeclaredType[] Results => results;

    /// <summary>Null for a delegate.</summary>
    public Module? Module { get; init; }

    /// <summary>Only the stubs of C++ leave out the aliases.</summary>
    public HostLanguage FindLanguage()
    {
        HostLanguage language = HostLanguages.OfThisThread();
        bool lacksAliases = isFromStub && results.Length > 0 && results[0].Alias is null;
        return language == HostLanguage.Other && lacksAliases ? HostLanguage.Cpp : language;
    }

    /// <summary>Refuses before anything runs. Parameters are judged later, by the values that really come.</summary>
    public void Check(Callee callee)
    {
        if (callee.Obstacle() is { } obstacle)
        {
            throw new CallException($"{callee} cannot be called: {obstacle}");
        }

        if (!callee.Takes(parameters.Length))
        {
            string names = string.Join(", ", callee.Inputs.Select(input => input.Name));
            throw new CallException($"{callee} takes {callee.Inputs.Length} arguments ({names}), but {parameters.Length} were declared");
        }

        if (results.Length > callee.Outputs.Length)
        {
            throw new CallException($"{callee} gives {callee.Outputs.Length} results, but {results.Length} were declared");
        }

        for (int i = 0; i < results.Length; i++)
        {
            CallValue output = callee.Outputs[i];
            if (results[i].Type != HostTypes.Of(output.Carrier) && !HostTypes.AreCompatible(output.Carrier, results[i].Type))
            {
                throw new CallException(
                    $"{callee}: '{output.Name}' is {CSharpNames.Of(output.Type)}, but was declared as {results[i].Type.Name}");
            }
        }
    }
}
