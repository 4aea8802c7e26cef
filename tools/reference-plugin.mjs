// Fits TypeDoc's output to this package, and leaves out what would only repeat itself.
import { Comment, Converter, ReflectionKind } from 'typedoc';
import { MarkdownTheme, ModuleRouter } from 'typedoc-plugin-markdown';

export function load(app) {
  app.renderer.defineTheme('brief', BriefTheme);
  app.renderer.defineRouter('headings', HeadingRouter);
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const reflection of Object.values(project.reflections)) {
      if (isInternal(reflection) || isRepeated(reflection)) project.removeReflection(reflection);
    }
    const modules = project.getChildrenByKind(ReflectionKind.Module);
    for (const module of modules) module.name = importPathOf(module);
    for (const module of modules) listReExports(module, project);
  });
}

/** Names that start with ɵ are shared between the entry points, and are not for apps. */
function isInternal({ name }) {
  return name.startsWith('ɵ');
}

/** A class links to what it extends. An interface keeps what it inherits, as one table of options. */
function isRepeated({ inheritedFrom, parent }) {
  return !!inheritedFrom && parent.kindOf(ReflectionKind.Class);
}

function importPathOf({ name }) {
  return `authogonal/${name}`.replace('/src/public-api', '');
}

/** One paragraph of links takes the place of a section for each name. */
function listReExports(module, project) {
  const references = module.getChildrenByKind(ReflectionKind.Reference);
  if (references.length === 0) return;
  references.sort((one, other) => one.name.localeCompare(other.name, 'en'));
  const links = references.flatMap((reference, index) => [
    { kind: 'text', text: index === 0 ? 'Also exports ' : ', ' },
    {
      kind: 'inline-tag',
      tag: '@linkcode',
      text: reference.name,
      target: reference.getTargetReflectionDeep(),
    },
  ]);
  module.comment = new Comment([...links, { kind: 'text', text: '.' }]);
  for (const reference of references) project.removeReflection(reference);
}

/**
 * The stock router anchors a member twice, and never renders the first, qualified anchor. That one
 * would still take a heading's place, as `Reauthentication.request` does `ReauthenticationRequest`'s.
 */
class HeadingRouter extends ModuleRouter {
  buildAnchors(target, pageTarget) {
    const isMember = target.parent?.kindOf(ReflectionKind.ClassOrInterface);
    if (!isMember || target.parent === pageTarget) super.buildAnchors(target, pageTarget);
  }
}

/** A signature shows its types, so parameters get a table only where a comment says more. */
class BriefTheme extends MarkdownTheme {
  getRenderContext(page) {
    const context = super.getRenderContext(page);
    const { partials } = context;
    partials.signature = (signature, { accessor, headingLevel }) => {
      const { parameters = [], parent } = signature;
      const comment = signature.comment ?? parent.comment;
      const sections = [
        partials.signatureTitle(signature, { accessor }),
        comment && partials.comment(comment, { headingLevel }),
        parameters.some((parameter) => parameter.comment) && partials.parametersTable(parameters),
      ];
      return sections.filter(Boolean).join('\n\n');
    };
    return context;
  }
}
