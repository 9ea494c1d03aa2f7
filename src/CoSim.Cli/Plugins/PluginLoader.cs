using System.Reflection;
using CoSim.Core;
using CoSim.Devices;
using CoSim.Server;

namespace CoSim.Cli;

/// <summary>Loads users' parts: the public static properties and fields that hold a part or a list of them.</summary>
internal static class PluginLoader
{
    private const BindingFlags PublicStatic = BindingFlags.Public | BindingFlags.Static;

    /// <summary>CoSim's own parts, and then those of the user's files and of each plugin.</summary>
    public static IReadOnlyList<Part> WithCatalog(IReadOnlyList<Part> fromFiles, IEnumerable<string> paths)
    {
        List<Part> parts = [.. fromFiles];
        var owners = Catalog.Released.ToDictionary(name => name, _ => "CoSim itself");
        parts.ForEach(part => owners.Add(part.Name, $"the part file '{part.Files[0].Name}'"));
        foreach (var path in paths)
        {
            foreach (var part in Load(path))
            {
                parts.Add(owners.TryAdd(part.Name, $"the plugin '{path}'")
                    ? part
                    : throw Refusal(path, $"{owners[part.Name]} already has a part named '{part.Name}'"));
            }
        }

        return Catalog.With(parts);
    }

    private static Part[] Load(string path)
    {
        if (!File.Exists(path))
        {
            throw Refusal(path, Directory.Exists(path) ? "it is a folder. Name the .dll in it" : "there is no such file");
        }

        try
        {
            var parts = PartsOf(Open(Path.GetFullPath(path)));
            foreach (var part in parts)
            {
                PartForm.Check(part);
                TryOut(part);
            }

            return parts;
        }
        catch (Exception failure)
        {
            throw Refusal(path, Explain(failure));
        }
    }

    private static Assembly Open(string path)
    {
        Assembly assembly;
        try
        {
            assembly = new PluginContext(path).LoadCopy(path);
        }
        catch (BadImageFormatException)
        {
            throw new InputException("it is no .NET assembly that can run here. Name the .dll that `dotnet build` made.");
        }

        var wanted = assembly.GetReferencedAssemblies().FirstOrDefault(PluginContext.IsContract)?.Version?.ToString(3);
        return wanted is not null && Version.Parse(wanted) > Product.Version
            ? throw new InputException(
                $"it was built for CoSim {wanted}, and this is {Product.Version}. Update CoSim, or rebuild the plugin.")
            : assembly;
    }

    private static Part[] PartsOf(Assembly assembly)
    {
        var types = assembly.GetExportedTypes().Where(type => !type.ContainsGenericParameters).ToList();
        var properties = types.SelectMany(type => type.GetProperties(PublicStatic))
            .Where(property => HoldsParts(property.PropertyType))
            .SelectMany(property => Parts(property, property.GetValue(null)));
        var fields = types.SelectMany(type => type.GetFields(PublicStatic))
            .Where(field => HoldsParts(field.FieldType))
            .SelectMany(field => Parts(field, field.GetValue(null)));
        Part[] parts = [.. properties.Concat(fields).Distinct<Part>(ReferenceEqualityComparer.Instance)];
        return parts.Length > 0
            ? parts
            : throw new InputException("it has no parts. Give a public class a public static property of type Part.");
    }

    private static bool HoldsParts(Type type) => type == typeof(Part) || type.IsAssignableTo(typeof(IEnumerable<Part>));

    private static IEnumerable<Part> Parts(MemberInfo member, object? value) =>
        (value as IEnumerable<Part?> ?? [value as Part]).Select(part =>
            part ?? throw new InputException($"{member.DeclaringType!.Name}.{member.Name} is null or holds a null."));

    private static void TryOut(Part part)
    {
        try
        {
            new Session([part], new([new(part.Name, part.Name)]), (_, _) => { }).Dispose();
        }
        catch (Exception failure)
        {
            throw new InputException($"the part '{part.Name}' cannot be created: {Explain(failure)}");
        }
    }

    private static string Explain(Exception failure) => failure switch
    {
        TargetInvocationException or TypeInitializationException when failure.InnerException is { } cause => Explain(cause),
        InputException => failure.Message,
        FileNotFoundException { FileName: { } name } when name.Contains(", Version=", StringComparison.Ordinal) =>
            $"it needs the assembly {name}, which is not beside it. Build it with EnableDynamicLoading",
        _ => ModelFailure.Describe(failure),
    };

    private static InputException Refusal(string path, string cause) =>
        new($"cannot load the plugin '{path}': {cause.ReplaceLineEndings(" ").TrimEnd('.', ' ')}.");
}
