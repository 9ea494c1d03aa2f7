namespace CoSim.Core;

/// <summary>
/// The array that a plugin took from <see cref="DeviceContext.InitialContents"/>. Reading it runs none of the plugin's code.
/// </summary>
internal sealed class PluginMemory(Word[] words, InitialContents initial) : IInspectableMemory
{
    public Word? Inspect(Time now, int address) => initial.UnlessBlank(address, words[address]);
}
