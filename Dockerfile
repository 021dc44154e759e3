FROM node:22-slim AS build
# Prisma's generator looks for OpenSSL.
RUN apt-get update && apt-get install -y --no-install-recommends openssl ca-certificates && rm -rf /var/lib/apt/lists/*
WORKDIR /app
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/prisma/migrations prisma/migrations
COPY --from=build /app/samples samples
COPY --from=build /app/schema schema
RUN mkdir /data && chown node /data && ln -s /app/dist/bin/wayline.js /usr/local/bin/wayline
USER node
ENV HOST=0.0.0.0 DATA_DIR=/data NODE_ENV=production
VOLUME /data
EXPOSE 4000
ENTRYPOINT ["wayline"]
CMD ["serve"]
