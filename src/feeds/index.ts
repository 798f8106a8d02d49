export { Atom, AtomEntry, type AtomEntryProps, type AtomProps } from "./atom.tsx";
export { content, dc, georss, itunes, media, podcast, slash, sy, thr } from "./modules.ts";
export { Opml, type OpmlProps, Outline, type OutlineProps } from "./opml.tsx";
export { Episode, type EpisodeProps, Podcast, type PodcastProps } from "./podcast.tsx";
export { Rss, type RssProps } from "./rss.tsx";
export { RssItem, type RssItemProps } from "./rss-item.tsx";
export {
  Sitemap,
  SitemapIndex,
  type SitemapProps,
  SitemapRef,
  type SitemapRefProps,
  SitemapUrl,
  type SitemapUrlProps,
} from "./sitemap.tsx";
export { Stylesheet, type StylesheetProps } from "./stylesheet.tsx";
