package java.lang;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The boot layer, which is the only one, and holds only {@code java.base}. */
public final class ModuleLayer {
    private static final ModuleLayer BOOT = new ModuleLayer();

    private ModuleLayer() {}

    public static ModuleLayer boot() {
        return BOOT;
    }

    public Set<Module> modules() {
        return Set.of(Module.of(null));
    }

    public List<ModuleLayer> parents() {
        return List.of();
    }

    public Optional<Module> findModule(String name) {
        Module base = Module.of(null);
        return name.equals(base.getName()) ? Optional.of(base) : Optional.empty();
    }

    @Override
    public String toString() {
        return Module.of(null).getName();
    }
}
