#version 330 core
// Terrain in the style of the Glescraft tutorial, textured from an atlas with one row of tiles.

uniform sampler2D u_atlas;
uniform int u_atlas_tiles;
uniform bool u_fog = true;

// chunk.vert describes these inputs.
in vec3 place;
in float face_v;
flat in int tile;
flat in int is_level;

layout(location = 0) out vec4 frag_color;

const float SIDE_BRIGHTNESS = 0.85;
const vec3 FOG_COLOR = vec3(0.6, 0.8, 1.0);
const float FOG_DENSITY = 0.00003;
// The fog always leaves at least this share of a colour.
const float LEAST_CLARITY = 0.2;

void main() {
    // Either x or z is constant across a side, so their sum serves as u on all four sides.
    vec2 unwrapped = is_level == 1 ? place.xz : vec2(place.x + place.z, -place.y);

    // Antialiasing can shade a point just outside the face. Such a point steps one pixel back in.
    // `overshoot` is -1 above the face, 1 below it, and 0 inside it.
    float overshoot = trunc(clamp(face_v, -1.0, 1.0));
    vec2 inside_face = unwrapped - vec2(0, overshoot * fwidth(unwrapped.y));

    // Taking the fraction repeats the tile across a merged quad. Clamping it keeps the lookup out
    // of the next tile in the atlas.
    vec2 within_tile = clamp(fract(inside_face), 0.001, 0.999);
    vec2 tile_size = vec2(1.0 / float(u_atlas_tiles), 1.0);
    vec2 atlas_uv = (within_tile + vec2(tile, 0)) * tile_size;

    // The mip level comes from the unwrapped coordinates, which do not jump at a block's edge.
    vec2 uv_dx = dFdx(unwrapped) * tile_size;
    vec2 uv_dy = dFdy(unwrapped) * tile_size;
    vec4 texel = textureGrad(u_atlas, atlas_uv, uv_dx, uv_dy);
    if (texel.a < 0.5) discard;

    vec3 color = texel.rgb * (is_level == 1 ? 1.0 : SIDE_BRIGHTNESS);
    // Dividing by w undoes the perspective division, which gives roughly the depth in blocks.
    float depth = gl_FragCoord.z / gl_FragCoord.w;
    float clarity = u_fog ? max(exp(-FOG_DENSITY * depth * depth), LEAST_CLARITY) : 1.0;
    frag_color = vec4(mix(FOG_COLOR, color, clarity), 1);
}
